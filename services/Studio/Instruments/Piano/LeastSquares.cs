using System.Numerics.Tensors;

namespace Incipit.Studio.Instruments.Piano;

internal static class LeastSquares
{
    /// <summary>One step of Levenberg and Marquardt's method, to be taken from the values.</summary>
    /// <param name="slopes">For each value, the slope of each error.</param>
    /// <param name="caution">Above 0. The larger, the shorter the step.</param>
    public static double[] Step(double[][] slopes, double[] errors, double caution)
    {
        var rows = Array.ConvertAll(slopes, row => slopes.Append(errors).Select(column => TensorPrimitives.Dot<double>(row, column)).ToArray());
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i][i] += caution * (rows[i][i] + 1);
        }

        foreach (var (i, pivot) in rows.Index())
        {
            foreach (var row in rows.Where(row => row != pivot))
            {
                TensorPrimitives.MultiplyAdd<double>(pivot, -row[i] / pivot[i], row, row);
            }
        }

        return [.. rows.Select((row, i) => row[^1] / row[i])];
    }
}
