using System.Numerics;
using System.Text;

namespace Spired.Formats.Tests;

/// <summary>A scan's flags as its format counts them, and the samples of each coil.</summary>
internal sealed record Scan(ulong Flags, Complex[][] Coils);

/// <summary>Writes scans the way scanners store them, with a patient's name in every header.</summary>
internal static class Scanner
{
    public const string Patient = "Patient^Private";

    /// <summary>Samples that tell their scan, coil and place, and that single precision holds exactly.</summary>
    public static Scan Numbered(int number, ulong flags = 0, int coils = 2, int samples = 32) => new(flags,
        [.. Enumerable.Range(0, coils)
            .Select(coil => Enumerable.Range(0, samples).Select(n => new Complex(number + n / 64.0, coil - n)).ToArray())]);

    public static string Protocol(int dwellNs, string variant = "SP") => $$"""
        <ParamString."tPatientName">  { "{{Patient}}"  }
        <ParamString."tSequenceVariant">  { "{{variant}}"  }
        sRXSPEC.alDwellTime[0]	 = 	{{dwellNs}}
        """;

    /// <summary>A file of version VD: a table, then each measurement at a multiple of 512 bytes.</summary>
    public static string WriteTwix(string path, params (string Protocol, Scan[] Scans)[] measurements)
    {
        using var file = new BinaryWriter(File.Create(path));
        file.Write((long)measurements.Length << 32);
        long start = 512;
        foreach (var (i, (protocol, scans)) in measurements.Index())
        {
            byte[] measurement = Measurement(protocol, scans, scanHeader: 192, channelHeader: 32);
            file.BaseStream.Position = 16 + 152 * i;
            file.Write([.. BitConverter.GetBytes(start), .. BitConverter.GetBytes(measurement.LongLength)]);
            file.Write(Encoding.ASCII.GetBytes(Patient));
            file.BaseStream.Position = start;
            file.Write(measurement);
            start += (measurement.Length + 511) / 512 * 512;
        }
        return path;
    }

    public static string WriteTwixVb(string path, string protocol, params Scan[] scans)
    {
        File.WriteAllBytes(path, Measurement(protocol, scans, scanHeader: 0, channelHeader: 128));
        return path;
    }

    /// <summary>ISMRMRD's own generator lays the file out, and h5py edits its rows as the script says.</summary>
    public static string WriteIsmrmrd(Scratch scratch, int size, string script)
    {
        Tool.Run(Require.Program("ismrmrd_generate_cartesian_shepp_logan"), ["-m", $"{size}", "-c", "2", "-C", "-o", scratch["scan.h5"]]);
        Python.Run(scratch, $"""
            import h5py
            with h5py.File('scan.h5', 'r+') as f:
                for image in ['phantom', 'csm', 'coil_images']:
                    del f['dataset'][image]
                f['dataset/xml'][0] = '<patientName>{Patient}</patientName>'
                rows = f['dataset/data'][:]
                head = rows['head']
                {script}
                f['dataset/data'][:] = rows
            """);
        return scratch["scan.h5"];
    }

    private static byte[] Measurement(string protocol, Scan[] scans, int scanHeader, int channelHeader)
    {
        const ulong End = 1, Synchronous = 1 << 5;
        byte[] text = Encoding.ASCII.GetBytes("\u0001\0\0\0Config\0" + protocol);
        List<byte> bytes = [.. BitConverter.GetBytes(4 + text.Length), .. text];
        foreach (var (flags, coils) in scans.Append(new Scan(End, [])))
        {
            var header = new byte[Math.Max(scanHeader, channelHeader)];
            bool hasSamples = (flags & (End | Synchronous)) == 0;
            // The top bits of the length are flags, and a scan with samples states a wrong one.
            BitConverter.GetBytes((1 << 25) + header.Length).CopyTo(header, 0);
            BitConverter.GetBytes(flags).CopyTo(header, scanHeader > 0 ? 40 : 20);
            BitConverter.GetBytes(hasSamples ? (coils.Length << 16) + coils[0].Length : 0).CopyTo(header, scanHeader > 0 ? 48 : 28);
            bytes.AddRange(scanHeader > 0 || !hasSamples ? header : []);
            foreach (Complex[] coil in hasSamples ? coils : [])
            {
                bytes.AddRange(scanHeader > 0 ? new byte[channelHeader] : header);
                bytes.AddRange(coil.SelectMany(point => (float[])[(float)point.Real, (float)point.Imaginary])
                    .SelectMany(BitConverter.GetBytes));
            }
        }
        return [.. bytes];
    }
}
