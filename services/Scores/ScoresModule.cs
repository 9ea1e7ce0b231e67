using Incipit.Contracts;
using Incipit.Contracts.Messages;
using Incipit.Hosting;
using Incipit.Scores.Alignment;
using Incipit.Scores.Expectation;
using Incipit.Scores.Themes;
using Microsoft.Extensions.DependencyInjection;

namespace Incipit.Scores;

internal sealed class ScoresModule : ServiceModule
{
    public override string Name => ServiceNames.Scores;

    public override void Register(ServiceSetup setup)
    {
        setup.Services.AddSingleton<ItemScores>();
        setup.Endpoint<ScoreEndpoint>();
        setup.Endpoint<AlignmentEndpoint>();
        setup.Endpoint<ThemeEndpoint>();
        setup.Endpoint<ExpectationEndpoint>();
        setup.Services.AddSingleton<Corpora>();
        setup.Handle<ScoreStored, ScoreAnalyst>();
    }
}
