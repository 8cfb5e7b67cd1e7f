using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>The name of an exported class, which is known to compile.</summary>
internal sealed partial class ClassName
{
    public const string DefaultName = "CompiledFilter";
    public const string DefaultNamespace = "NanoFilter.Generated";

    /// <summary>The file's name follows it, and file systems take 255 bytes.</summary>
    private const int MaxLength = 200;

    private const string TakenByMember = "is taken by a member of the class";

    /// <summary>With those that are keywords only where a type is named.</summary>
    private static readonly string[] Keywords = (
        "abstract as base bool break byte case catch char checked class const continue decimal default delegate do "
        + "double else enum event explicit extension extern false file finally fixed float for foreach goto if "
        + "implicit in int interface internal is lock long namespace new null object operator out override params "
        + "partial private protected public readonly record ref required return sbyte scoped sealed short sizeof "
        + "stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort "
        + "using var virtual void volatile while"
    ).Split(' ');

    /// <summary>C# lets no member share the name of its class.</summary>
    private static readonly string[] Members =
    [
        "Decimation",
        "GetBytes",
        "NoOutput",
        "Prime",
        "Process",
        "Reset",
        "Saturate",
        "SaturatePair",
        "Step",
        "Unfold",
    ];

    /// <exception cref="InputException">The class would not compile under this name.</exception>
    public ClassName(string? name = null, string? inNamespace = null)
    {
        (Name, Namespace) = (name ?? DefaultName, inNamespace ?? DefaultNamespace);
        string? problem =
            ProblemWith(Name) ?? (Members.Contains(Name) || TableSources.Declare(Name) ? TakenByMember : null);
        if (problem is not null)
        {
            throw Refusal(problem);
        }

        foreach ((int index, string part) in Namespace.Split('.').Index())
        {
            if (ProblemWith(part) is { } fault && (index, part) != (0, nameof(System)))
            {
                throw new InputException(
                    $"\"{part}\" in the namespace \"{Namespace}\" {fault}.",
                    $"Give {Control.Namespace} names with dots between them, such as MyDevice.Filters."
                );
            }
        }
    }

    public string Name { get; }

    public string Namespace { get; }

    public string FileName => $"{Name}.cs";

    /// <summary>The C# compiler warns that it may one day reserve such a name.</summary>
    public bool IsLowerCase => Name.All(char.IsAsciiLetterLower);

    /// <summary>Refuses the name if this one class has a member of the same.</summary>
    public void RequireNoMember(string member)
    {
        if (member == Name)
        {
            throw Refusal(TakenByMember);
        }
    }

    private InputException Refusal(string problem) =>
        new(
            $"The class name \"{Name}\" {problem}.",
            Name.Contains('.', StringComparison.Ordinal)
                ? $"Give the part before the last dot as {Control.Namespace}."
                : $"Give {Control.Class} a name such as EcgFilter."
        );

    private static string? ProblemWith(string name) =>
        !Identifier().IsMatch(name) ? "is not a letter followed by letters, digits and underscores, all in ASCII"
        : name.Length > MaxLength ? $"is longer than {MaxLength} characters"
        : Keywords.Contains(name) ? "is a keyword of C#"
        : name == nameof(System) ? "would hide the System namespace"
        : null;

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex Identifier();
}
