using Incipit.Hosting.Serving;
using Incipit.Studio;

return await ServiceHost.RunAsync(args, new StudioModule());
