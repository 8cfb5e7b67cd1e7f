using System.Runtime.CompilerServices;
using System.Text.Json;

namespace NanoFilter.Design;

/// <summary>Something that a user can set, named in a message. The front end says what it is called there.</summary>
/// <remarks>Each project adds the controls that its own messages name, as extension properties.</remarks>
internal sealed record Control
{
    // Like the current culture, it follows the work to other threads.
    private static readonly AsyncLocal<Func<Control, string?>?> Spelling = new();

    public Control([CallerMemberName] string name = "") => Name = JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>Such as "input-rate".</summary>
    public string Name { get; }

    /// <summary>Whether the front end has it. A message should not send a user to look for one that it lacks.</summary>
    public bool IsOffered => Spelling.Value is not { } spelling || spelling(this) is not null;

    /// <summary>Does some work with the controls called as a front end calls them: null for one it lacks.</summary>
    public static T SpelledBy<T>(Func<Control, string?> spelling, Func<T> work)
    {
        Func<Control, string?>? outer = Spelling.Value;
        Spelling.Value = spelling;
        try
        {
            return work();
        }
        finally
        {
            Spelling.Value = outer;
        }
    }

    public override string ToString() => Spelling.Value?.Invoke(this) ?? $"the {Name.Replace('-', ' ')} option";
}
