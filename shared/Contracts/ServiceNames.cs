namespace Incipit.Contracts;

/// <summary>A service's name is also that of its database schema, its analysis and its address setting.</summary>
internal static class ServiceNames
{
    public const string Archive = "archive";
    public const string Features = "features";
    public const string Gateway = "gateway";
    public const string Melody = "melody";
    public const string Recommendation = "recommendation";
    public const string Rhythm = "rhythm";
    public const string Scores = "scores";
    public const string Search = "search";
    public const string Studio = "studio";

    public static readonly IReadOnlyList<string> BehindGateway = [Archive, Features, Melody, Recommendation, Rhythm, Scores, Search, Studio];
}
