namespace Incipit.Studio.Instruments;

/// <summary>A note for an instrument, in seconds, with a fractional MIDI pitch and a force from 0 to 1.</summary>
internal readonly record struct Tone(double Onset, double Offset, double Pitch, double Force = Tone.UsualForce)
{
    public const double UsualForce = 0.63;

    public double Hertz => HertzOf(Pitch);

    public static double HertzOf(double pitch) => 440 * Math.Pow(2, (pitch - 69) / 12);

    public static double PitchOf(double hertz) => 69 + (12 * Math.Log2(hertz / 440));

    /// <summary>The same note by octaves within a compass.</summary>
    public Tone Within(double lowest, double highest) =>
        this with { Pitch = Pitch + (12 * (Math.Ceiling(Math.Max(lowest - Pitch, 0) / 12) - Math.Ceiling(Math.Max(Pitch - highest, 0) / 12))) };
}

/// <summary>One sounding note. Its samples are the same however they are asked for.</summary>
internal abstract class Voice
{
    /// <summary>Overwrites the block with its next samples, which peak at about 1 at full force.</summary>
    public abstract void Fill(Span<float> block);
}

/// <summary>A modelled instrument with its controls set. It keeps what it has worked out for each pitch, and serves one thread.</summary>
internal abstract class Sounder
{
    public const int SampleRate = 44100;

    /// <summary>How long a note rings on after its end.</summary>
    public virtual double ReleaseSeconds => 0.15;

    /// <summary>A held note has died away by then.</summary>
    public virtual double LongestSeconds => 30;

    public abstract Voice Start(Tone tone);
}
