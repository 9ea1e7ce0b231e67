namespace Incipit.Audio.Timbre;

/// <summary>The partials of one stiff string or air column, fₙ = n f₀ √(1 + B n²), picked out of the peaks of a spectrum.</summary>
internal sealed class PartialSeries
{
    private const double LowestHertz = 24;
    private const double MostInharmonicity = 0.03;
    private const int MostPartials = 100;
    private const int LongestGap = 6;
    private const int PeaksTried = 4;
    private const int DivisorsTried = 16;
    private const double LeastExplained = 0.8;

    private readonly List<(int Number, SpectralPeak Peak)> partials = [];
    private double idealHertz;

    /// <summary>Walks up the partials, and fits the law anew to those found so far before looking for the next.</summary>
    private PartialSeries(List<SpectralPeak> peaks, double guessHertz)
    {
        idealHertz = guessHertz;
        for (int number = 1, last = 0; number <= MostPartials && number - last <= LongestGap; number++)
        {
            var expected = HertzOf(number);
            var tolerance = Math.Min(0.15 * idealHertz, 2 + 0.03 * expected);
            var near = peaks.Where(peak => Math.Abs(peak.Hertz - expected) < tolerance).ToList();
            if (near.Count > 0)
            {
                partials.Add((number, near.MaxBy(peak => peak.Amplitude)));
                Energy += near.Sum(peak => peak.Amplitude * peak.Amplitude);
                Weight += near.Sum(peak => peak.Amplitude);
                last = number;
                Fit();
            }
        }
    }

    public IReadOnlyList<(int Number, SpectralPeak Peak)> Partials => partials;

    public double Inharmonicity { get; private set; }

    private double Energy { get; }

    private double Weight { get; }

    /// <summary>Null when no one series accounts for the peaks, as in a chord, a tune or noise.</summary>
    public static PartialSeries? Find(List<SpectralPeak> peaks)
    {
        // A chord's notes are the 4th, 5th and 6th partials of a note that is not there; a real note sounds one of its first three.
        var candidates = peaks.OrderByDescending(peak => peak.Amplitude).Take(PeaksTried)
            .SelectMany(peak => Enumerable.Range(1, DivisorsTried).Select(divisor => peak.Hertz / divisor))
            .Where(hertz => hertz >= LowestHertz)
            .Select(hertz => new PartialSeries(peaks, hertz))
            .Where(series => series.partials is [{ Number: <= 3 }, ..])
            .ToList();
        if (candidates.Count == 0)
        {
            return null;
        }

        // Half the true fundamental explains all that it does, so the highest of those that do nearly as well wins.
        var most = candidates.Max(series => series.Weight);
        var best = candidates.Where(series => series.Weight >= 0.9 * most).MaxBy(series => series.idealHertz)!;
        return best.Energy >= 0.95 * peaks.Sum(peak => peak.Amplitude * peak.Amplitude) && best.Weight >= LeastExplained * peaks.Sum(peak => peak.Amplitude)
            ? best
            : null;
    }

    public double HertzOf(int number) => number * idealHertz * Math.Sqrt(1 + Inharmonicity * number * number);

    /// <summary>From the first partial to the last that was found; 0 for those that are missing.</summary>
    public double[] Amplitudes()
    {
        var amplitudes = new double[partials[^1].Number];
        partials.ForEach(partial => amplitudes[partial.Number - 1] = partial.Peak.Amplitude);
        return amplitudes;
    }

    /// <summary>(fₙ / n)² is a straight line in n². Strong partials count for more, since faint ones may be a piano's phantoms.</summary>
    private void Fit()
    {
        var points = partials.ConvertAll(partial => (
            X: (double)partial.Number * partial.Number,
            Y: Math.Pow(partial.Peak.Hertz / partial.Number, 2),
            Weight: partial.Peak.Amplitude * partial.Number * partial.Number));
        var total = points.Sum(point => point.Weight);
        var meanX = points.Sum(point => point.Weight * point.X) / total;
        var meanY = points.Sum(point => point.Weight * point.Y) / total;
        var slope = points.Count < 2
            ? 0
            : points.Sum(point => point.Weight * (point.X - meanX) * (point.Y - meanY)) / points.Sum(point => point.Weight * Math.Pow(point.X - meanX, 2));
        Inharmonicity = Math.Clamp(slope / Math.Max(meanY - slope * meanX, 1e-9), 0, MostInharmonicity);
        idealHertz = Math.Sqrt(meanY / (1 + Inharmonicity * meanX));
    }
}
