using Incipit.Studio.Instruments;
using Incipit.Studio.Instruments.Clarinet;
using Incipit.Studio.Instruments.Loops;
using Incipit.Studio.Instruments.Piano;
using Incipit.V1;

namespace Incipit.Studio.Recipes;

/// <summary>Between the API's instruments and the models.</summary>
internal static class Sounders
{
    public static readonly string[] Names = ["piano", "clarinet", "string", "pipe", "membrane"];

    private const int FitVersion = 1;
    private const int MapSide = 7;

    private static readonly Control Stiffness = new("stiffness", 0, 4, 1), Phantoms = new("phantoms", 0, 3, 1), Brightness = new("brightness", 0, 1, 0.5);
    private static readonly Control Pressure = new("pressure", 0.2, 0.7, 0.45), Aperture = new("aperture", 0.2, 0.6, 0.35);
    private static readonly Control Position = new("position", 0.02, 0.98, 0.2), Across = new("across", 0.02, 0.98, 0.3);

    public static string NameOf(Instrument? wanted) => Names[Control.Choice("instrument", wanted?.Name ?? "", Names)];

    /// <exception cref="InvalidDataException">A control is out of range.</exception>
    public static Sounder Of(Instrument? wanted, double? metres = null, Steering[]? steering = null)
    {
        var set = wanted ?? new Instrument();
        var (stiffness, phantoms, brightness) = (Stiffness.Of(set.HasStiffness, set.Stiffness), Phantoms.Of(set.HasPhantoms, set.Phantoms), Brightness.Of(set.HasBrightness, set.Brightness));
        var (pressure, aperture) = (Pressure.Of(set.HasPressure, set.Pressure), Aperture.Of(set.HasAperture, set.Aperture));
        var (ends, position, across) = (EndsOf(set.Ends), Position.Of(set.HasPosition, set.Position), Across.Of(set.HasAcross, set.Across));
        return (steering is null ? NameOf(set) : "clarinet") switch
        {
            "piano" => new WaveguidePiano(stiffness, phantoms, brightness, set.Fit is null ? null : NoteOf(set.Fit)),
            "clarinet" => new ReedClarinet(pressure, aperture, metres, steering),
            var name => new LoopInstrument(Enum.Parse<LoopKind>(name, ignoreCase: true), ends, position, across, brightness),
        };
    }

    public static PianoFit FitOf(PianoNote note) => new()
    {
        Version = FitVersion,
        Hertz = note.Hertz,
        Inharmonicity = note.Inharmonicity,
        Partials = { note.Partials.Select(partial => new PianoPartial { Hertz = Math.Round(partial.Hertz, 3), Amplitude = Math.Round(partial.Amplitude, 5), Damping = Math.Round(partial.Damping, 3) }) },
    };

    /// <summary>On the notes and over the ranges of the papers: B1 for the piano, and a bore of half a metre.</summary>
    public static TimbreMap MapOf(Instrument wanted, CancellationToken cancel)
    {
        var (x, y, pitch) = NameOf(wanted) switch
        {
            "piano" => (Stiffness with { Least = 0.5, Most = 1.7 }, Phantoms with { Most = 1.5 }, 35),
            "clarinet" => (Pressure with { Least = 0.4, Most = 0.5 }, Aperture with { Most = 0.5 }, 53),
            _ => (Position with { Least = 0.05, Most = 0.5 }, Brightness, 57),
        };
        var points = from row in Enumerable.Range(0, MapSide) from column in Enumerable.Range(0, MapSide) select PointAt(Along(x, column), Along(y, row));
        return new TimbreMap { X = x.Name, Y = y.Name, Points = { points } };

        static double Along(Control control, int step) => Math.Round(double.Lerp(control.Least, control.Most, step / (MapSide - 1.0)), 3);

        TimbrePoint PointAt(double across, double up)
        {
            cancel.ThrowIfCancellationRequested();
            var set = wanted.Clone();
            Instrument.Descriptor.FindFieldByName(x.Name).Accessor.SetValue(set, across);
            Instrument.Descriptor.FindFieldByName(y.Name).Accessor.SetValue(set, up);
            var found = Descriptors.Of(Of(set, metres: 0.5), pitch);
            return new TimbrePoint { X = across, Y = up, Centroid = found.Centroid, Bandwidth = found.Bandwidth, Attack = found.AttackSeconds, Irregularity = found.Irregularity };
        }
    }

    public static LoopPaths PathsOf(TraceLoopsRequest request)
    {
        var (ends, x, y) = (EndsOf(request.Ends), Position.Of(request.HasPosition, request.Position), Across.Of(request.HasAcross, request.Across));
        var square = LoopTopology.OnSquare(ends, x, y, WindingsOf("windings", request.Windings), WindingsOf("windings_across", request.WindingsAcross));
        var turns = LoopTopology.Turns(ends);
        return new LoopPaths
        {
            StringLoops = 2 / turns,
            Fundamental = 1.0 / turns,
            StringPaths = { LoopTopology.OnLine(ends, x).Select((path, half) => PathOf(path, ends == Ends.Fixed ? half : 0)) },
            MembraneLoops = square.Max(part => part.Loop) + 1,
            MembranePaths = { square.Select(part => PathOf(part.Path, part.Loop)) },
        };

        static int WindingsOf(string name, int given) => (int)new Control(name, 1, 9, 1).Of(given != 0, given);

        static LoopPath PathOf(Corner[] corners, int loop) =>
            new() { Loop = loop, Corners = { corners.Select(corner => new LoopCorner { Time = corner.Time, X = corner.X, Y = corner.Y, Sign = corner.Sign }) } };
    }

    private static Ends EndsOf(string name) => (Ends)Control.Choice("ends", name, "fixed", "free", "mixed");

    /// <summary>Partials far from the law would ask the waveguide for a delay that it cannot have.</summary>
    private static PianoNote NoteOf(PianoFit fit) =>
        fit is { Version: FitVersion, Hertz: >= 20 and <= 5000, Inharmonicity: >= 0 and <= 0.03, Partials.Count: >= 1 and <= PianoNote.MostPartials } && fit.Partials.Index().All(each =>
            each.Item is { Amplitude: >= 0 and <= 1, Damping: >= 0.1 and <= 20, Hertz: < 11_025 } && Math.Abs(each.Item.Hertz - PianoNote.HertzOf(each.Index + 1, fit.Hertz, fit.Inharmonicity)) < 0.4 * fit.Hertz)
            ? new PianoNote(fit.Hertz, fit.Inharmonicity, [.. fit.Partials.Select(partial => new Partial(partial.Hertz, partial.Amplitude, partial.Damping))])
            : throw new InvalidDataException("The piano's fit is damaged, or was made by a newer Incipit. Fit the note again.");
}
