using Incipit.Contracts;
using Incipit.Hosting;
using Incipit.Studio.Serving;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.Studio;

internal sealed class StudioModule : ServiceModule
{
    public override string Name => ServiceNames.Studio;

    public override void Register(ServiceSetup setup)
    {
        setup.Services.AddSingleton<Keeper>();
        setup.Services.AddSingleton<ArchiveMusic>();
        setup.Endpoint<StudioEndpoint>();
    }
}
