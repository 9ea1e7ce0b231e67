namespace Incipit.Rhythm.Quantisation.Kant;

/// <summary>One way to divide a beat, and how well the onsets in it fit.</summary>
/// <param name="Places">For each onset its part of the beat, from 0 to <paramref name="Parts"/>, which is the next beat.</param>
/// <param name="Lost">The onsets that fall on the same place as another.</param>
/// <param name="Distortion">The sum of the cubed ratios between played and written durations, each the larger over the smaller.</param>
/// <param name="Distance">The Euclidean distance between played and written onsets, in beats.</param>
internal sealed record BeatDivision(int Parts, int[] Places, int Lost, double Distortion, double Distance)
{
    private static readonly int[] FromSimpleToComplex = [1, 2, 4, 3, 6, 8, 5, 7, 12, 16, 10, 9, 14, 24, 32];

    public int Complexity => ComplexityOf(Parts);

    public static int ComplexityOf(int parts) => Array.IndexOf(FromSimpleToComplex, parts) is var rank and >= 0 ? rank : FromSimpleToComplex.Length + parts;

    /// <summary>Takes the simplest division and the most faithful, and lets their distances, weighed by the precision, decide.</summary>
    /// <param name="onsets">In beats from this beat's start, rising.</param>
    public static BeatDivision Choose(double[] onsets, int[] allowed, double precision)
    {
        var all = Array.ConvertAll(allowed, parts => Of(onsets, parts));
        var simplest = all.MinBy(division => (division.Lost, division.Complexity))!;
        var truest = all.MinBy(division => (division.Lost, Math.Round(division.Distortion, 6), division.Complexity))!;
        return precision < 1 && precision * simplest.Distance <= (1 - precision) * truest.Distance ? simplest : truest;
    }

    private static BeatDivision Of(double[] onsets, int parts)
    {
        var places = Array.ConvertAll(onsets, onset => Math.Max((int)Math.Round(onset * parts), 0));
        var (lost, distortion, squares) = (0, 0.0, 0.0);
        for (var i = 0; i <= onsets.Length; i++)
        {
            var played = (i < onsets.Length ? onsets[i] : 1) - (i > 0 ? onsets[i - 1] : 0);
            var written = (double)((i < onsets.Length ? places[i] : parts) - (i > 0 ? places[i - 1] : 0)) / parts;
            var isEdge = i == 0 || i == onsets.Length;
            lost += written == 0 && !isEdge ? 1 : 0;

            // The stretches at the edges are parts of durations that cross them, so they are measured as if half a beat longer.
            var ratio = isEdge ? (played + 0.5) / (written + 0.5) : written > 0 ? played / written : 1;
            distortion += Math.Pow(Math.Max(ratio, 1 / ratio), 3);
            squares += i < onsets.Length ? Math.Pow(onsets[i] - ((double)places[i] / parts), 2) : 0;
        }

        return new BeatDivision(parts, places, lost, distortion, Math.Sqrt(squares));
    }
}
