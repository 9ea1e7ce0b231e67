namespace Incipit.Audio.Spectra;

internal static class Parabola
{
    /// <summary>Where a parabola through the logarithms of a peak and its neighbours has its top, in bins from the peak.</summary>
    public static float PeakOffset(float before, float peak, float after)
    {
        var fall = MathF.Log(peak / Math.Max(after, 1e-6f * peak));
        var rise = MathF.Log(peak / Math.Max(before, 1e-6f * peak));
        return rise + fall > 0 ? 0.5f * (rise - fall) / (rise + fall) : 0;
    }
}
