namespace Incipit.Studio.Instruments.Clarinet;

/// <summary>
/// A reed, the flow past it and a cylindrical bore, in the dimensionless terms of Guillemain, Helland, Kronland-Martinet and
/// Ystad ("The Clarinet Timbre as an Attribute of Expressiveness", 2004).
/// </summary>
internal sealed class Bore
{
    public const double SoundSpeed = 340;

    private const double Radius = 7e-3;
    private const double ReedHertz = 2500;

    /// <summary>
    /// The paper's bore has no tone holes, and with its reed damping of 0.2 it squeaks near the reed's own frequency. So highs
    /// are lost at least as by this pole, and the lip damps the reed by this much at half a metre, and more on shorter bores.
    /// </summary>
    private const double LeastPole = 0.85, LipDamping = 0.3;
    private const double Radiation = 0.3;

    /// <summary>The paper's α c, from the thickness of the viscous and thermal layers.</summary>
    private static readonly double WallLoss = 2 / (Radius * Math.Sqrt(SoundSpeed)) * (Math.Sqrt(4e-8) + (0.4 * Math.Sqrt(5.6e-8)));

    /// <summary>The reed's equation in centred differences.</summary>
    private static readonly double Inertia = Math.Pow(Sounder.SampleRate / (2 * Math.PI * ReedHertz), 2);

    private readonly double[] line = new double[512];
    private double delay, pole, gain, drag;
    private double returned, pressure, reed, reedBefore, outgoing, radiated;
    private int at;

    /// <summary>The mouth's pressure over that which shuts the reed: γ.</summary>
    public double Blowing { get; set; }

    /// <summary>ζ.</summary>
    public double Aperture { get; set; }

    /// <summary>One pole gives the walls' losses at the first two resonances.</summary>
    public void SetLength(double metres)
    {
        var omega = 2 * Math.PI * SoundSpeed / (4 * metres);
        var (first, second) = (Math.Exp(-WallLoss * metres * Math.Sqrt(omega / 2)), Math.Exp(-WallLoss * metres * Math.Sqrt(3 * omega / 2)));
        pole = Math.Max(Lowpass.PoleFor(omega / Sounder.SampleRate, 3 * omega / Sounder.SampleRate, second / first), LeastPole);
        drag = LipDamping * Math.Sqrt(Math.Max(0.5 / metres, 1)) * Math.Sqrt(Inertia) / 2;
        gain = first / Lowpass.Magnitude(pole, omega / Sounder.SampleRate);
        delay = (2 * metres / SoundSpeed * Sounder.SampleRate) - Lowpass.Delay(pole, omega / Sounder.SampleRate);
    }

    /// <summary>The pressure outside, which is the change of the pressure and flow inside.</summary>
    public double Next()
    {
        var (whole, mask) = ((int)delay, line.Length - 1);
        var arrived = line[(at - whole) & mask] + ((delay - whole) * (line[(at - whole - 1) & mask] - line[(at - whole) & mask]));
        returned = (pole * returned) - (gain * (1 - pole) * arrived);
        (reed, reedBefore) = ((pressure + (((2 * Inertia) - 1) * reed) - ((Inertia - drag) * reedBefore)) / (Inertia + drag), reed);

        // Bernoulli's law and p = u + returned are solved together for the flow u.
        var (opening, drop) = (Aperture * Math.Max(1 - Blowing + reed, 0), Blowing - returned);
        var flow = Math.CopySign(opening * (Math.Sqrt((opening * opening) + (4 * Math.Abs(drop))) - opening) / 2, drop);
        pressure = flow + returned;
        radiated += Radiation * (pressure + flow - outgoing - radiated + 1e-20);
        line[at] = outgoing = pressure + flow;
        at = (at + 1) & mask;
        return radiated;
    }
}
