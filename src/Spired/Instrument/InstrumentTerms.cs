namespace Spired;

/// <summary>The terms of every effect that a design can show, laid end to end and each in units of its scale.</summary>
internal sealed class InstrumentTerms
{
    private readonly Playback ideal;
    private readonly Dictionary<Effect, (int First, double[] Scales)> layout = [];

    public InstrumentTerms(Design design, bool mirrorOffsets)
    {
        ideal = Playback.Of(design, mirrorOffsets);
        foreach (Effect effect in Effect.All)
        {
            if (effect.Scales(design) is { Length: > 0 } scales && scales.All(double.IsFinite))
                (layout[effect], Count) = ((Count, scales), Count + scales.Length);
        }
        Effects = [.. Effect.All.Where(layout.ContainsKey)];
    }

    public Effect[] Effects { get; }

    public int Count { get; }

    /// <summary>Where an effect's terms lie among all.</summary>
    public int[] PlacesOf(Effect effect) => [.. Enumerable.Range(layout[effect].First, layout[effect].Scales.Length)];

    /// <summary>The design's own shots with these terms, or else other shots on the same instrument.</summary>
    public Playback Play(double[] terms, IReadOnlyList<Shot>? shots = null)
    {
        Playback playback = shots is null ? ideal : ideal with { Shots = [.. shots], ShiftHz = new double[shots.Count] };
        foreach (Effect effect in Effects)
        {
            var (first, scales) = layout[effect];
            if (terms.AsSpan(first, scales.Length).ContainsAnyExcept(0))
                playback = effect.Apply(playback, [.. scales.Select((scale, i) => scale * terms[first + i])]);
        }
        return playback;
    }

    /// <summary>An effect's size from its first term and the reach of that term's interval, or null where no instrument has it.</summary>
    public Estimate? SizeOf(Effect effect, double term, double reach) =>
        effect.SizeOf(ideal.Design, layout[effect].Scales[0] * term, layout[effect].Scales[0] * reach);
}
