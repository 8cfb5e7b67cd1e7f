namespace NanoFilter.Tests.Support;

/// <summary>How a command ended, and what it printed.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>Asserts the exit code, and that standard error holds each of the words.</summary>
    public Outcome Expect(int exitCode, params string[] mentions)
    {
        Assert.True(ExitCode == exitCode, $"Exit {ExitCode}, not {exitCode}:\n{Error}\n{Out}");
        Assert.All(mentions, words =>
            Assert.True(Error.Contains(words, StringComparison.Ordinal), $"\"{words}\" is not in:\n{Error}")
        );
        return this;
    }
}
