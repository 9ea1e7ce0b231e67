using Google.Protobuf;
using Grpc.Core;
using Incipit.Hosting.Calls;
using Incipit.Notation.Midi;
using Incipit.Rhythm.Polymetry;
using Incipit.Rhythm.Quantisation.Connectionist;
using Incipit.Rhythm.Ratios;
using Incipit.V1;

namespace Incipit.Rhythm.Service;

internal sealed class RhythmToolEndpoint(Turns turns) : RhythmToolService.RhythmToolServiceBase
{
    public static PolymetricExpansion Expand(ExpandPolymetricRequest request)
    {
        var item = BolProcessor.Expand(request.Expression, request.Tempo == 0 ? BolProcessor.UsualTempo : request.Tempo, request.Quantization, request.Patterns, request.Sounds);
        return new PolymetricExpansion
        {
            ExactColumnsPerBeat = item.Diagram.ExactColumnsPerBeat.ToString(System.Globalization.CultureInfo.InvariantCulture),
            BeatsPerColumn = item.Diagram.BeatsPerColumn.ToString(),
            Columns = item.Diagram.Columns,
            Objects = { item.Objects.Select(MessageOf) },
            Diagram = { item.Diagram.Lines() },
            Midi = UnsafeByteOperations.UnsafeWrap(MidiWriter.Write(item.Score)),
        };
    }

    public static RelaxedRhythm Relax(RelaxRhythmRequest request)
    {
        var (network, durations) = (Network.Of(request.Peak, request.Decay, !request.WithoutSumCells), Network.Checked(request.Durations));
        if (request.Free < 0 || request.Free > durations.Length)
        {
            throw new InvalidDataException($"free must be from 1 to {durations.Length}, the number of durations.");
        }

        var path = network.Trajectory(durations, mostIterations: 1000).ToList();
        return new RelaxedRhythm
        {
            Durations = { path[^1] },
            Iterations = path.Count - 1,
            Potential = request.Free > 0 ? CurveOf(Studies.Clamping(network, durations, request.Free - 1)) : null,
            StateSpace = { request.StateSpace ? Studies.StateSpace(network).Select(states => CurveOf([.. states.Select(state => (state[0], state[1]))])) : [] },
        };
    }

    public override Task<PolymetricExpansion> ExpandPolymetric(ExpandPolymetricRequest request, ServerCallContext context) =>
        turns.RunAsync(() => Expand(request), context.CancellationToken);

    public override Task<RelaxedRhythm> RelaxRhythm(RelaxRhythmRequest request, ServerCallContext context) => turns.RunAsync(() => Relax(request), context.CancellationToken);

    public override async Task FollowTaps(IAsyncStreamReader<FollowTapsRequest> requestStream, IServerStreamWriter<FollowTapsResponse> responseStream, ServerCallContext context)
    {
        var analysis = new RatioAnalysis();
        await foreach (var tap in requestStream.ReadAllAsync(context.CancellationToken))
        {
            await responseStream.WriteAsync(new FollowTapsResponse { Ratio = analysis.Hear(tap.Seconds) is { } reading ? RhythmReport.Ratio(reading) : null });
        }
    }

    private static RhythmCurve CurveOf((double X, double Y)[] points) => new() { X = { points.Select(point => (float)point.X) }, Y = { points.Select(point => (float)point.Y) } };

    private static SoundObject MessageOf(TimedCell timed)
    {
        var (symbol, column, columns) = timed.Cell;
        var message = new SoundObject
        {
            Name = symbol.Name,
            Row = symbol.Row,
            Column = column,
            Columns = columns,
            SymbolicOnset = symbol.Onset.ToString(),
            SymbolicDuration = symbol.Duration.ToString(),
            Onset = timed.OnsetSeconds,
            Offset = timed.OffsetSeconds,
        };
        if (timed.Pitch is { } pitch)
        {
            message.Pitch = pitch;
        }

        return message;
    }
}
