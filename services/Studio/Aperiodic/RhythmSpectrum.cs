using System.Numerics;

namespace Incipit.Studio.Aperiodic;

/// <param name="Frequency">Cycles in the shortest letter.</param>
/// <param name="Amplitude">Over that of impulses that are all in phase.</param>
internal readonly record struct Peak(double Frequency, double Amplitude);

/// <summary>The Fourier transform of a rhythm's impulses, whose peaks are its harmony.</summary>
internal static class RhythmSpectrum
{
    private const double Lowest = 0.5, Highest = 8;

    /// <summary>The peaks have settled long before the rhythm is this many shortest letters long.</summary>
    private const double LongestSpan = 600;
    private const int Oversampling = 4;

    /// <summary>The strongest peaks, from low to high.</summary>
    public static Peak[] PeaksOf(IEnumerable<double> onsets, int count)
    {
        var times = onsets.TakeWhile(time => time <= LongestSpan).ToArray();
        var span = times[^1] + 1;
        var step = 1 / (Oversampling * span);
        var sums = new Complex[(int)((Highest - Lowest) / step) + 2];
        var total = 0.0;
        foreach (var time in times)
        {
            // The taper keeps a strong peak's side lobes from passing for peaks.
            var weight = Math.Pow(Math.Sin(Math.PI * (time + 0.5) / span), 2);
            var (term, turn) = (Complex.FromPolarCoordinates(weight, 2 * Math.PI * Lowest * time), Complex.FromPolarCoordinates(1, 2 * Math.PI * step * time));
            total += weight;
            for (var i = 0; i < sums.Length; i++, term *= turn)
            {
                sums[i] += term;
            }
        }

        var levels = Array.ConvertAll(sums, sum => sum.Magnitude / total);
        return [.. Enumerable.Range(1, levels.Length - 2).Where(i => levels[i] > levels[i - 1] && levels[i] >= levels[i + 1] && levels[i] > 0.01)
            .Select(i => new Peak(Lowest + (i * step), levels[i])).DefaultIfEmpty(new Peak(1, 1))
            .OrderByDescending(peak => peak.Amplitude).Take(count).OrderBy(peak => peak.Frequency)];
    }
}
