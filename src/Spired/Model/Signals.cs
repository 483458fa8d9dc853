using System.Collections.Immutable;
using System.Numerics;

namespace Spired;

/// <summary>One measured value of the transverse magnetization.</summary>
/// <param name="ShotIndex">The shot's place in the design, from 0.</param>
/// <param name="ReadingIndex">The reading's place in its shot, from 0.</param>
/// <param name="Value">x + iy.</param>
/// <param name="Sigma">The standard deviation of the noise on each of x and y, where it is known.</param>
public readonly record struct Reading(int ShotIndex, int ReadingIndex, Complex Value, double? Sigma = null);

/// <summary>The readings taken with a design. Some may be missing.</summary>
public sealed class Signals
{
    /// <summary>Signals from readings in any order.</summary>
    /// <exception cref="InputException">There are none, one occurs twice, a value is not finite, or only some have a sigma.</exception>
    public Signals(IEnumerable<Reading> readings)
    {
        Readings = [.. readings.OrderBy(reading => (reading.ShotIndex, reading.ReadingIndex))];
        InputException.ThrowIf(Readings.IsEmpty, $"There are no signals.");
        for (int i = 0; i < Readings.Length; i++)
        {
            var (shot, index, value, sigma) = Readings[i];
            Check(shot >= 0 && index >= 0, i, "shots and readings count from 1");
            Check(Complex.IsFinite(value), i, "x and y must be finite numbers");
            Check(sigma is null || (double.IsFinite(sigma.Value) && sigma > 0), i, "sigma must be a positive finite number");
            Check(sigma.HasValue == Readings[0].Sigma.HasValue, i, "give a sigma for every reading or for none");
            Check(i == 0 || (shot, index) != (Readings[i - 1].ShotIndex, Readings[i - 1].ReadingIndex), i, "it occurs twice");
        }
    }

    /// <summary>The readings, ordered by shot and then by place in the shot.</summary>
    public ImmutableArray<Reading> Readings { get; }

    /// <summary>
    /// Whether x alone was recorded, as for the integrals of phased spectra. The readings' y is then ignored, and is not taken as zero.
    /// </summary>
    public bool RealOnly { get; init; }

    /// <summary>Refuses readings that the design does not have.</summary>
    internal void CheckAgainst(Design design)
    {
        for (int i = 0; i < Readings.Length; i++)
        {
            var (shot, index, _, _) = Readings[i];
            InputException.ThrowIf(shot >= design.Shots.Length,
                $"The signals do not match the design: they have shot {shot + 1}, and the design has {design.Shots.Length} shots.");
            int count = design.Shots[shot].ReadoutS.Length;
            InputException.ThrowIf(index >= count,
                $"The signals do not match the design: they have reading {index + 1} of shot {shot + 1}, which has {count}.");
        }
    }

    private void Check(bool holds, int i, string cause) =>
        InputException.ThrowIf(!holds, $"Shot {Readings[i].ShotIndex + 1}, reading {Readings[i].ReadingIndex + 1}: {cause}.");
}
