using Incipit.Contracts;
using Incipit.Contracts.Messages;
using Incipit.Hosting;
using Incipit.Rhythm.Service;

namespace Incipit.Rhythm;

internal sealed class RhythmModule : ServiceModule
{
    public override string Name => ServiceNames.Rhythm;

    public override void Register(ServiceSetup setup)
    {
        setup.Endpoint<RhythmEndpoint>();
        setup.Endpoint<TranscriptionEndpoint>();
        setup.Endpoint<RhythmToolEndpoint>();
        setup.Client(invoker => new V1.MelodyService.MelodyServiceClient(invoker));
        setup.Handle<AudioPrepared, RhythmAnalyst>(heavy: true);
    }
}
