using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Spired.Cli.Tests;

/// <summary>The rules of docs/architecture.md, checked on the types that each compiled assembly refers to.</summary>
public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("Spired.Kernels", "")]
    [InlineData("Spired", "Spired.Kernels")]
    [InlineData("Spired.Formats", "Spired Spired.Kernels")]
    [InlineData("Spired.Reports", "Spired Spired.Kernels Spired.Formats")]
    [InlineData("Spired.Cli", "Spired Spired.Kernels Spired.Formats Spired.Reports")]
    public void Dependencies_point_one_way(string assembly, string allowed) => Assert.Subset(
        allowed.Split(' ').ToHashSet(),
        Assembly.Load(assembly).GetReferencedAssemblies().Select(name => name.Name!)
            .Where(name => name.StartsWith("Spired", StringComparison.Ordinal)).ToHashSet());

    [Theory]
    [InlineData("^ILGPU")]
    [InlineData(@"^System\.Runtime\.Intrinsics|^System\.Numerics\.Vector(`1)?$")]
    public void Only_the_kernels_name_ILGPU_or_a_vector_type(string pattern) =>
        AssertOnlyIn(pattern, "Spired.Kernels", "Spired", "Spired.Formats", "Spired.Reports", "Spired.Cli");

    [Theory]
    [InlineData(@"^System\.Console$")]
    [InlineData(@"^System\.IO\.(File|FileInfo|FileStream|Directory|DirectoryInfo|StreamReader|StreamWriter)$")]
    public void The_library_touches_neither_files_nor_the_console(string pattern) => AssertOnlyIn(pattern, "Spired.Cli", "Spired");

    [Theory, InlineData("Spired.Kernels"), InlineData("Spired.Cli")]
    public void Only_the_libraries_have_public_types(string assembly) => Assert.Empty(Assembly.Load(assembly).GetExportedTypes());

    [Theory, InlineData("Spired.Kernels"), InlineData("Spired"), InlineData("Spired.Formats"), InlineData("Spired.Reports")]
    public void No_library_opens_its_internals_to_the_command_line(string assembly)
    {
        string[] friends =
            [.. Assembly.Load(assembly).GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName)];
        Assert.Contains("Spired.Tests", friends);
        Assert.DoesNotContain("Spired.Cli", friends);
    }

    [Fact]
    public void Only_the_command_line_names_a_flag()
    {
        string flags = string.Join('|', Application.Verbs.SelectMany(verb => verb.Settings).Select(setting => $"{setting.Flag}\\b")
            .Distinct());
        Assert.Contains(TextsOf("Spired.Cli"), text => Regex.IsMatch(text, flags));
        string[] libraries = ["Spired.Kernels", "Spired", "Spired.Formats", "Spired.Reports"];
        Assert.All(libraries.SelectMany(TextsOf), text => Assert.DoesNotMatch(flags, text));
    }

    private static List<string> TextsOf(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        MetadataReader reader = file.GetMetadataReader();
        List<string> texts = [];
        for (var text = MetadataTokens.UserStringHandle(1); !text.IsNil; text = reader.GetNextHandle(text))
            texts.Add(reader.GetUserString(text));
        return texts;
    }

    /// <summary>That the pattern does match in one assembly shows that it could in the others.</summary>
    private static void AssertOnlyIn(string pattern, string user, params string[] others)
    {
        Assert.Contains(TypesUsedBy(user), type => Regex.IsMatch(type, pattern));
        Assert.All(others.SelectMany(TypesUsedBy), type => Assert.DoesNotMatch(pattern, type));
    }

    private static string[] TypesUsedBy(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        MetadataReader reader = file.GetMetadataReader();
        return [.. reader.TypeReferences.Select(reader.GetTypeReference)
            .Select(type => $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}")];
    }
}
