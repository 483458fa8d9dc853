using System.Collections.Immutable;
using System.Numerics;

namespace Spired;

/// <summary>What a receiver recorded after one shot.</summary>
/// <param name="Shot">The shot's place in the design, from 0.</param>
/// <param name="Coils">The points of each coil.</param>
internal sealed record Fid(int Shot, Complex[][] Coils)
{
    /// <summary>How long the pulse was, where the experiment says.</summary>
    public double? PulseS { get; init; }

    /// <summary>The pulse's peak amplitude in any unit, where the experiment says.</summary>
    public double? PulseAmplitude { get; init; }
}

/// <summary>
/// An experiment's free induction decays (FIDs), one for each shot, with their timing. Every vendor's raw data are read as this.
/// </summary>
public sealed record Fids
{
    /// <summary>
    /// A scanner's filter takes about this many points to settle. In a real FID the first three were off by 10%, 4% and 2%.
    /// </summary>
    internal const int UsualSettlingPoints = 4;

    /// <summary>FIDs of one coil, in the order of the design's shots.</summary>
    /// <param name="fids">The points of each FID.</param>
    /// <param name="dwellS">The time from one point to the next, in seconds.</param>
    /// <exception cref="InputException">There is no signal, the FIDs differ in length, or a value is not finite.</exception>
    public Fids(IEnumerable<IEnumerable<Complex>> fids, double dwellS)
        : this([.. fids.Select((points, shot) => new Fid(shot, [[.. points]]))], dwellS)
    {
    }

    internal Fids(Fid[] rows, double dwellS)
    {
        InputException.ThrowIf(!(dwellS is >= 1e-10 and <= 1e3), $"The dwell time of {dwellS} s is none that a receiver has.");
        InputException.ThrowIf(rows.Length == 0, $"There are no FIDs.");
        // Consoles fill their files with zeros before they record anything.
        Rows = Array.FindAll(rows, row => row.Coils.Any(coil => coil.Any(point => point != 0)));
        InputException.ThrowIf(Rows.Length == 0, $"The FIDs hold nothing but zeros.");
        foreach (Fid row in Rows)
        {
            InputException.ThrowIf(row.Coils.Length != Coils || row.Coils.Any(coil => coil.Length != Points),
                $"The FID of shot {row.Shot + 1} differs from the first in its number of points or of coils.");
            double largest = row.Coils.Max(coil => coil.Max(point => Complex.IsFinite(point) ? point.Magnitude : double.MaxValue));
            InputException.ThrowIf(largest is > 1e100 or < 1e-100, $"The FID of shot {row.Shot + 1} holds values that no receiver gives.");
        }
        (DwellS, Planned) = (dwellS, [.. rows.Select(row => row.Shot)]);
    }

    /// <summary>The number of FIDs that hold data.</summary>
    public int Count => Rows.Length;

    /// <summary>The number of receiving coils.</summary>
    public int Coils => Rows[0].Coils.Length;

    /// <summary>The number of complex points in each FID.</summary>
    public int Points => Rows[0].Coils[0].Length;

    /// <summary>The time from one point to the next, in seconds.</summary>
    public double DwellS { get; }

    /// <summary>The time from the end of each pulse to the start of its acquisition, in seconds.</summary>
    public double DeadTimeS { get; init; }

    /// <summary>The kind of data that they were read from, such as "Bruker", in words for a person.</summary>
    public string Format { get; internal init; } = "FIDs";

    /// <summary>What reading the data put in doubt. <see cref="FidReducer"/> passes these on.</summary>
    public ImmutableArray<Warning> Warnings { get; internal init; } = [];

    internal Fid[] Rows { get; init; }

    /// <summary>The shots that the experiment set out to record. An aborted one has fewer rows.</summary>
    internal int[] Planned { get; init; }

    /// <summary>The file or folder, for messages.</summary>
    internal string? Source { get; init; }

    /// <summary>What the experiment calls its record of the pulses' lengths, for messages.</summary>
    internal string? PulseLengthsName { get; init; }

    /// <summary>The same for their amplitudes.</summary>
    internal string? PulseAmplitudesName { get; init; }

    /// <summary>The place in each FID, from 0, at which the acquisition began. A digital filter delays it.</summary>
    internal double FilterDelayPoints { get; init; }

    /// <summary>The points before this one are of no use, as they lie on the filter's rising edge.</summary>
    internal int FirstPoint { get; init; }

    /// <summary>So many more may be distorted, and are left out where the readings can do without them.</summary>
    internal int SettlingPoints { get; init; } = UsualSettlingPoints;

    /// <summary>Scans without a pulse, each with the points of every coil, and with the noise that these FIDs have.</summary>
    internal Complex[][][] NoiseScans { get; init; } = [];

    /// <summary>The points that one coil recorded in one of the FIDs that hold data, both counted from 0.</summary>
    public ReadOnlySpan<Complex> PointsOf(int fid, int coil = 0) => Rows[fid].Coils[coil];

    /// <summary>Runs a step whose refusals then start with the name of the data.</summary>
    internal T Naming<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException error) when (Source is not null && !error.Message.StartsWith(Source, StringComparison.Ordinal))
        {
            throw new InputException($"{Source}: {error.Message}", error) { Code = error.Code };
        }
    }
}
