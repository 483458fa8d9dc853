namespace Spired.Formats;

/// <summary>A variable of a .mat file, which is decoded only once it is chosen.</summary>
/// <param name="Name">Its name in MATLAB.</param>
/// <param name="Read">Null for text, structures, cells and the like.</param>
internal sealed record MatVariable(string Name, Func<NumericArray>? Read);

/// <summary>Which array a reader is after.</summary>
/// <param name="Named">The variable that the user named, if any.</param>
/// <param name="UsualName">The variable to take where the user names none.</param>
/// <param name="MaxValues">The most values that an array can hold and be of use.</param>
internal sealed record WantedArray(string? Named, string UsualName, int MaxValues = Limits.Values)
{
    /// <summary>What Spired calls such an array in the files that it writes, where that is not the usual name.</summary>
    public string? OwnName { get; init; }

    /// <summary>The named variable, or else the usual one, or else the only numeric one, or else our own.</summary>
    public NumericArray From(IEnumerable<MatVariable> inFile)
    {
        List<MatVariable> variables = [.. inFile.Take(Limits.Variables + 1)];
        Limits.Check(variables.Count, Limits.Variables, "or more variables in the file");
        List<MatVariable> numeric = variables.FindAll(variable => variable.Read is not null);
        MatVariable? chosen = variables.FindLast(variable => variable.Name == (Named ?? UsualName))
            ?? (Named is not null ? null : numeric.Count == 1 ? numeric[0] : numeric.Find(variable => variable.Name == OwnName));
        if (chosen?.Read is { } read)
            return read();

        const int Listed = 30;
        string choices = string.Join(", ", numeric.Take(Listed).Select(variable => TypedText.Quote(variable.Name)))
            + (numeric.Count > Listed ? " and more" : "");
        string cause = chosen is null
            ? $"There is no variable {TypedText.Quote(Named ?? UsualName)}."
            : $"The variable {TypedText.Quote(chosen.Name)} is not an array of numbers.";
        throw numeric.Count == 0
            ? new InputException($"{cause} The file holds no array of numbers; those inside structures and cells do not count.")
            : new InputException($"{cause} The file holds {choices}.") { Code = "variable_needed" };
    }
}
