namespace Incipit.Studio.Instruments;

/// <summary>The filter y = (1 − pole) x + pole y, which stands for the losses of a string or a bore. Frequencies are in radians a sample.</summary>
internal static class Lowpass
{
    public static double Magnitude(double pole, double omega) => (1 - pole) / Math.Sqrt(1 - (2 * pole * Math.Cos(omega)) + (pole * pole));

    /// <summary>In samples.</summary>
    public static double Delay(double pole, double omega) => Math.Atan2(pole * Math.Sin(omega), 1 - (pole * Math.Cos(omega))) / omega;

    /// <summary>The pole that makes the magnitude at a high frequency this share of that at a low one, as nearly as it can.</summary>
    public static double PoleFor(double low, double high, double share)
    {
        var (least, most) = (0.0, 0.9);
        for (var i = 0; i < 40; i++)
        {
            var middle = (least + most) / 2;
            (least, most) = Magnitude(middle, high) > share * Magnitude(middle, low) && high > low ? (middle, most) : (least, middle);
        }

        return least;
    }
}
