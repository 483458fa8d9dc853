using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Column = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Spired.Kernels.Tests;

/// <summary>Follows a cell's steps, and solves each fit afresh, by MathNet's QR on responses from the matrix exponential.</summary>
internal sealed class GreedyReference(GreedyCell cell)
{
    private readonly List<Column> functions = [.. Enumerable.Range(0, cell.Shape.Elements).Select(element => Column.Build.Dense(
        cell.Shape.Points, point => cell.Functions?[element, point] ?? (point == element ? 1 : 0)))];
    private readonly List<Column> rows = [];
    private int chosen;

    public Matrix<double> Response(Pulse pulse)
    {
        Complex[] m = [.. Enumerable.Range(0, cell.Shape.Points)
            .Select(point => BlochReference.Signal(cell.Spins, point, [pulse.FieldHz, 0, pulse.DurationS], 0))];
        return Matrix<double>.Build.DenseOfRows([m.Select(signal => signal.Real), m.Select(signal => signal.Imaginary)]);
    }

    /// <summary>The response of the pulses so far, with a row of zeros so that there is one from the start.</summary>
    public Matrix<double> SoFar => Matrix<double>.Build.DenseOfRowVectors([Column.Build.Dense(cell.Shape.Points), .. rows]);

    /// <summary>GRA damps a defect's coefficients, and OGRA its weights.</summary>
    public Column Defect(int position)
    {
        if (chosen == 0)
            return Scaled(functions[position], functions[position]);
        var basis = Matrix<double>.Build.DenseOfColumnVectors(functions[..chosen].Append(functions[position]));
        Matrix<double> damped = (SoFar * basis).Stack(
            Math.Sqrt(cell.Rules.TolSvd) * (cell.Shape.IsOrdered ? Matrix<double>.Build.DenseIdentity(chosen + 1) : basis));
        Matrix<double> before = basis.RemoveColumn(chosen);
        Column outside = functions[position] - before * before.QR().Solve(functions[position]);
        return Scaled(functions[position] - before * damped.RemoveColumn(chosen).QR().Solve(damped.Column(chosen)), outside);
    }

    public void Follow(GreedyStep step)
    {
        if (step.HasPulse)
            rows.AddRange(Response(step.Pulse).EnumerateRows());
        (functions[chosen], functions[step.Position]) = (functions[step.Position], functions[chosen]);
        chosen++;
    }

    private Column Scaled(Column defect, Column outside) => cell.Rules.Orthonormalizes != 0 ? defect / outside.L2Norm() : defect;
}
