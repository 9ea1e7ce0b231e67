using Incipit.Studio.Instruments;

namespace Incipit.Studio.Aperiodic;

/// <summary>A substitution's word as notes, on pitches from its own spectrum.</summary>
internal sealed record AperiodicPiece(string Word, Peak[] Peaks, Tone[] Tones)
{
    private const int UsualLetters = 100;
    private const int MostIterations = 30;

    /// <summary>The letters from each on that choose its pitch.</summary>
    private const int Context = 9;

    /// <param name="iterations">By default as many as keep the word short.</param>
    /// <param name="unit">The seconds of the shortest letter.</param>
    /// <param name="scale">The hertz of one cycle in it.</param>
    /// <exception cref="InvalidDataException">The word grows past the limit.</exception>
    public static AperiodicPiece Of(Substitution rules, int? iterations, int seed, double unit, double scale, int pitches)
    {
        var words = rules.Words(seed).Take(MostIterations + 1).ToList();
        var word = iterations is not { } count ? words.Last(each => each.Length <= UsualLetters)
            : count < words.Count ? words[count]
            : throw new InvalidDataException(FormattableString.Invariant($"These rules pass the limit of {Substitution.MostLetters:N0} letters after {words.Count - 1} iterations."));
        var peaks = RhythmSpectrum.PeaksOf(OnsetsOf(words[^1], rules), pitches);

        // Places that go on alike get the same pitch, so the tune is as self-similar as the rhythm.
        var contexts = word.Select((_, i) => (word + word).Substring(i, Math.Min(Context, word.Length))).ToList();
        var kinds = contexts.Distinct().Order(StringComparer.Ordinal).Index().ToDictionary(kind => kind.Item, kind => kind.Index);
        var tones = OnsetsOf(word, rules).Select((onset, i) =>
        {
            var peak = peaks[^(1 + (kinds[contexts[i]] * peaks.Length / kinds.Count))];
            return new Tone(onset * unit, (onset + rules.Lengths[word[i]]) * unit, Tone.PitchOf(peak.Frequency * scale), 0.35 + (0.55 * Math.Min(peak.Amplitude, 1)));
        });
        return new AperiodicPiece(word, peaks, [.. tones]);
    }

    private static IEnumerable<double> OnsetsOf(string word, Substitution rules)
    {
        var time = 0.0;
        foreach (var letter in word)
        {
            yield return time;
            time += rules.Lengths[letter];
        }
    }
}
