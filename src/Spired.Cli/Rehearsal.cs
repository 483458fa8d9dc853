using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>
/// Compiling the code takes as long as a design of 400 points does. While one core compiles the reading of the arguments,
/// another gets the design's code compiled by making a tiny one, whose result is dropped.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] words)
    {
        if (words is ["design", ..] && Environment.ProcessorCount > 1)
            new Thread(() => Run(words)) { IsBackground = true }.Start();
    }

    private static void Run(string[] words)
    {
        var options = new DesignOptions
        {
            Method = words.Contains("gra") ? DesignMethod.Gra : words.Contains("ogra") ? DesignMethod.Ogra : DesignMethod.Optimal,
            Iterations = 3,
        };
        var problem = new Problem(Grid.Uniform(2, -0.1, 0.1, 2, 0, 10), new PulseLimits(maxAmplitudeHz: 100, maxDurationS: 0.1));
        using var json = new Utf8JsonWriter(Stream.Null, JsonFile.Layout);
        json.WriteStartObject();
        DesignSummary.Write(json, Designer.Run(problem, options, Engine.Cpu(threads: 1)));
    }
}
