using Incipit.Archive;
using Incipit.Features;
using Incipit.Gateway;
using Incipit.Hosting;
using Incipit.Melody;
using Incipit.Recommendation;
using Incipit.Rhythm;
using Incipit.Scores;
using Incipit.Search;
using Incipit.Studio;

namespace Incipit.Cli.Archives;

/// <summary>Every service, for running them in one process.</summary>
internal static class Modules
{
    public static readonly IReadOnlyList<ServiceModule> All =
    [
        new ArchiveModule(),
        new FeaturesModule(),
        new MelodyModule(),
        new RecommendationModule(),
        new RhythmModule(),
        new ScoresModule(),
        new SearchModule(),
        new StudioModule(),
        new GatewayModule(),
    ];
}
