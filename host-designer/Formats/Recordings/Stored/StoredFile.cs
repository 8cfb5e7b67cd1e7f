using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>What a binary format's header says: all that a format must supply to be a recording.</summary>
internal abstract class StoredFile(RecordingSource source) : IDisposable
{
    public string Name => source.Name;

    /// <summary>How it is stored, in words.</summary>
    public string Description { get; protected init; } = "";

    /// <summary>Whether the format has a code for an invalid sample, so that one is no sign of damage.</summary>
    public virtual bool MarksInvalidSamples => false;

    /// <summary>Why the rate is ambiguous, if it is.</summary>
    public InputException? RateError { get; protected set; }

    public List<StoredSignal> Signals { get; } = [];

    /// <summary>The files that hold the samples, if the named one does not.</summary>
    public List<RecordingSource> Companions { get; } = [];

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Dispose()
    {
        source.Dispose();
        Companions.ForEach(companion => companion.Dispose());
    }

    protected void Warn(string warning) => Warnings.Add($"{Name}: {warning}");

    protected InputException Refusal(string problem, string fix = "Copy or export it again.") =>
        new(problem, fix, new Location(Name));
}
