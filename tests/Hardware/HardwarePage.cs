namespace NanoFilter.Tests.Hardware;

/// <summary>Reads the files of the hardware folder.</summary>
internal static class HardwarePage
{
    public static string Read(string name) => File.ReadAllText(Repository.PathOf($"hardware/{name}"));

    /// <summary>The cells of the table under one of the README's headings, without its heading row.</summary>
    public static string[][] Table(string heading) =>
        [
            .. Read("README.md")
                .Split("\n## ")
                .Single(part => part.StartsWith($"{heading}\n", StringComparison.Ordinal))
                .Split('\n')
                .Where(line => line.StartsWith('|'))
                .Skip(2)
                .Select(line => line[1..^1].Split('|', StringSplitOptions.TrimEntries)),
        ];
}
