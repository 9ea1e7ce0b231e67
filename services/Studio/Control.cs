using System.Globalization;

namespace Incipit.Studio;

/// <summary>A number that a user may set.</summary>
internal sealed record Control(string Name, double Least, double Most, double Usual)
{
    /// <exception cref="InvalidDataException">It is given and out of range.</exception>
    public double Of(bool isGiven, double value) => isGiven ? Checked(value) : Usual;

    public double Checked(double value) => value >= Least && value <= Most
        ? value
        : throw new InvalidDataException(string.Create(CultureInfo.InvariantCulture, $"{Name} must be from {Least} to {Most}, not {value}."));

    /// <summary>The index of a name among some; the first for an empty one.</summary>
    /// <exception cref="InvalidDataException">It is none of them.</exception>
    public static int Choice(string field, string given, params string[] names) =>
        Array.FindIndex(names, name => given == "" || name.Equals(given, StringComparison.OrdinalIgnoreCase)) is var index and >= 0
            ? index
            : throw new InvalidDataException($"{field} must be one of {string.Join(", ", names)}.");
}
