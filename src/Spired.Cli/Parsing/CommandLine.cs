using System.CommandLine;
using System.CommandLine.Parsing;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>Reads the words of a command line, and refuses whatever in them makes no sense.</summary>
internal static class CommandLine
{
    /// <summary>What to run, or null where the words asked for help or the version, which has then been printed.</summary>
    public static Arguments? Parse(string[] words, TextWriter output)
    {
        switch (words)
        {
            case [] or ["help"] or ["-h" or "--help" or "-?"]:
                Help.Overview(output);
                return null;
            case ["--version"]:
                output.WriteLine(DesignSummary.ProgramVersion);
                return null;
            case ["help" or "-h" or "--help", var name, ..]:
                Help.Describe(output, Find(name));
                return null;
        }
        Verb verb = Find(words[0]);
        if (words.TakeWhile(word => word != "--").Any(word => word is "-h" or "--help" or "-?"))
        {
            Help.Describe(output, verb);
            return null;
        }
        Arguments arguments = Read(verb, words);
        return verb.Operands.Contains(Operand.Problem) ? ProblemFile.AddTo(arguments) : arguments;
    }

    private static Verb Find(string name)
    {
        if (Application.Verbs.FirstOrDefault(verb => verb.Name == name) is { } found)
            return found;
        string[] names = [.. Application.Verbs.Select(verb => verb.Name)];
        throw new InputException($"{TypedText.Quote(name)} is not a command.{Suggestions.For(name, [.. names, "--help", "--version"])} "
            + $"The first word must be {Suggestions.Either(names)}.");
    }

    private static Arguments Read(Verb verb, string[] words)
    {
        // Values are taken as text, since a problem file's go through the same readers. The verb is left as the first word,
        // where the parser would take a user's word for a directive.
        Setting[] valued = [.. verb.Settings.Where(setting => !setting.Kind.IsSwitch)];
        var command = new Command("spired-" + verb.Name) { TreatUnmatchedTokensAsErrors = false };
        foreach (Setting setting in valued)
            command.Options.Add(new Option<string>(setting.Flag, setting.Alias is null ? [] : [setting.Alias]));
        var flags = new Layer();
        string[] plain = [.. words.Skip(1).TakeWhile(word => word != "--")];
        ParseResult parsed = CommandLineParser.Parse(command, [verb.Name, .. TakeSwitches(plain, verb, flags)],
            new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        foreach (string word in parsed.UnmatchedTokens)
        {
            if (word is ['-' or '\u2013' or '\u2014' or '\u2212', _, ..])
                throw UnknownFlag(verb, word.Split('=')[0]);
        }
        for (int i = 0; i < valued.Length; i++)
        {
            if (parsed.GetResult(command.Options[i]) is { } result)
                Add(flags, valued[i], result);
        }
        return new Arguments(verb, words, CheckOperands(verb, [.. parsed.UnmatchedTokens.Skip(1), .. words.Skip(plain.Length + 2)]), flags);
    }

    /// <summary>A switch may be followed by on, off, true or false, so that a flag can undo what a problem file sets.</summary>
    private static List<string> TakeSwitches(string[] words, Verb verb, Layer flags)
    {
        List<string> rest = [];
        for (int i = 0; i < words.Length; i++)
        {
            string[] parts = words[i].Split('=', 2);
            Setting? named = verb.Settings.FirstOrDefault(setting => setting.Kind.IsSwitch && setting.IsSpelled(parts[0]));
            if (named is null)
            {
                rest.Add(words[i]);
                continue;
            }
            if (i > 0 && verb.Settings.FirstOrDefault(setting => !setting.Kind.IsSwitch
                && setting.IsSpelled(words[i - 1])) is { } unfinished)
                throw MissingValue(unfinished);
            string value = parts.Length == 2 ? parts[1] : words.ElementAtOrDefault(i + 1) is "on" or "off" or "true" or "false"
                ? words[++i]
                : "true";
            flags[named.Name] = Given.Checked(named, value, named.Flag);
        }
        return rest;
    }

    private static void Add(Layer flags, Setting setting, OptionResult result)
    {
        InputException.ThrowIf(result.IdentifierTokenCount > 1, $"{setting.Flag} is given twice.");
        flags[setting.Name] = result.Tokens is [{ Value: not ['-', '-', ..] and var text }]
            ? Given.Checked(setting, text, setting.Flag)
            : throw MissingValue(setting);
    }

    private static InputException MissingValue(Setting setting) =>
        new($"{setting.Flag} needs a value: {setting.Flag} {setting.Kind.Hint}.");

    private static InputException UnknownFlag(Verb verb, string flag)
    {
        string[] others =
            [.. Application.Verbs.Where(other => other.Settings.Any(setting => setting.IsSpelled(flag))).Select(other => other.Name)];
        string hint = others.Length > 0
            ? $" It belongs to {Suggestions.Either(others)}."
            : Suggestions.For(flag, verb.Settings, setting => setting.Flag);
        return new InputException($"spired {verb.Name} has no flag {TypedText.Quote(flag)}.{hint} See spired {verb.Name} --help.");
    }

    private static string[] CheckOperands(Verb verb, string[] given)
    {
        if (given.Length > verb.Operands.Count && verb.Operands is not [.., { IsRepeated: true }])
            throw new InputException($"{TypedText.Quote(given[verb.Operands.Count])} is one word too many. Usage: {Help.Usage(verb)}");
        if (Array.FindIndex(given, string.IsNullOrWhiteSpace) is >= 0 and var empty)
            throw new InputException($"{verb.Operands[Math.Min(empty, verb.Operands.Count - 1)].Name} is empty. Usage: {Help.Usage(verb)}");
        if (verb.Operands.ElementAtOrDefault(given.Length) is { IsRequired: true } missing)
            throw new InputException($"{missing.Name} is missing. Usage: {Help.Usage(verb)}");
        return given;
    }
}
