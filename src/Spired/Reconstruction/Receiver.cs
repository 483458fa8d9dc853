using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// What a receiver of one gain makes of the model's signals. Complex data are turned back by its phase, so that the model keeps its
/// own and a <see cref="RowBasis"/> outlasts a change of phase. Data with only a real part cannot be turned, so there the model is.
/// </summary>
internal readonly record struct Receiver(Measurement Measurement, Complex Gain)
{
    /// <summary>What <see cref="Record"/> should give.</summary>
    public double[] Target() => Measurement.Times(RealOnly ? 1 : Complex.FromPolarCoordinates(1, -Gain.Phase), Measurement.Values);

    /// <summary>Overwrites columns of signals at unit gain with what is compared with the data.</summary>
    public Matrix Record(Matrix signals) => RealOnly ? Mixed(signals, Gain.Real, -Gain.Imaginary, 0) : Scaled(signals);

    /// <summary>The transpose of <see cref="Record"/>.</summary>
    public Matrix RecordTransposed(Matrix values) => RealOnly ? Mixed(values, Gain.Real, 0, -Gain.Imaginary) : Scaled(values);

    /// <summary>How fast the residuals of these signals fall with the phase.</summary>
    public double[] PhaseSlope(double[] signals)
    {
        double[] turned = Measurement.Times(Complex.ImaginaryOne, RealOnly ? signals : Target());
        if (RealOnly)
            Record(Columns.Of(turned));
        return turned;
    }

    /// <summary>Residuals against <see cref="Target"/>, as residuals against the data.</summary>
    public double[] TurnBack(double[] residuals) =>
        Measurement.Times(RealOnly ? 1 : Complex.FromPolarCoordinates(1, Gain.Phase), residuals);

    private bool RealOnly => Measurement.Signals.RealOnly;

    /// <summary>Each reading's (x, y) becomes (xx·x + xy·y, yx·x).</summary>
    private static Matrix Mixed(Matrix values, double xx, double xy, double yx)
    {
        for (int row = 0; row < values.Rows; row += 2)
        {
            for (int j = 0; j < values.Columns; j++)
                (values[row, j], values[row + 1, j]) = (xx * values[row, j] + xy * values[row + 1, j], yx * values[row, j]);
        }
        return values;
    }

    private Matrix Scaled(Matrix values)
    {
        Vectors.Scale(Columns.Entries(values), Gain.Magnitude);
        return values;
    }
}
