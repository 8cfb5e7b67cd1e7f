using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>How far a long activity has come.</summary>
/// <param name="Activity">Such as "filtering".</param>
/// <param name="Done">A count of samples or bytes, if it counts any.</param>
/// <param name="Total">How many there will be, if that is known.</param>
internal sealed record Progress(string Activity, long? Done = null, long? Total = null)
{
    /// <summary>What a design is trying.</summary>
    public SearchProgress? Search { get; init; }
}

internal enum NoticeKind
{
    Warning,

    /// <summary>A change has been made, which stands even if the rest of the job fails.</summary>
    Change,

    /// <summary>Something that the user should know or do now.</summary>
    Hint,
}

/// <summary>What cannot wait for the end of a job.</summary>
internal sealed record Notice(NoticeKind Kind, string Text);

/// <summary>What a front end gives every job: its surroundings, a way to stop it, and ways to hear from it.</summary>
/// <param name="Folder">Where the search for nf.config and the firmware's sources starts.</param>
internal sealed record Work(string Folder)
{
    /// <summary>The nf.config that the user named in place of the nearest.</summary>
    public string? ConfigPath { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Called often, from any thread, and with null when an activity is over.</summary>
    public Action<Progress?> OnProgress { get; init; } = _ => { };

    public Action<Notice> OnNotice { get; init; } = _ => { };

    /// <summary>What a file named "-" reads.</summary>
    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    /// <summary>What a file named "-" writes.</summary>
    public Func<Stream> OpenOutput { get; init; } = () => Stream.Null;

    public void Warn(string text) => OnNotice(new Notice(NoticeKind.Warning, text));

    public void Warn(IEnumerable<string> texts) => texts.ToList().ForEach(Warn);

    public void Tell(NoticeKind kind, string text) => OnNotice(new Notice(kind, text));

    /// <summary>Does an activity, which stops at its next report of progress if the job is cancelled.</summary>
    public T Track<T>(Func<Action<Progress>, T> activity)
    {
        try
        {
            return activity(progress =>
            {
                Cancellation.ThrowIfCancellationRequested();
                OnProgress(progress);
            });
        }
        finally
        {
            OnProgress(null);
        }
    }

    public void Track(Action<Action<Progress>> activity) =>
        Track(report =>
        {
            activity(report);
            return true;
        });
}
