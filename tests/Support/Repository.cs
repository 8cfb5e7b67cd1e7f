namespace NanoFilter.Tests.Support;

/// <summary>Finds the checkout's own files, and the real recordings that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(relativePath, Root);

    /// <summary>A real recording. Skips the test where it is absent.</summary>
    public static string Recording(string name)
    {
        string folder = Environment.GetEnvironmentVariable("NANOFILTER_RECORDINGS") ?? PathOf("../shared/data");
        string path = Path.Combine(folder, name);
        Assert.SkipUnless(File.Exists(path), $"{name} is third-party data; set NANOFILTER_RECORDINGS to its folder.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FilterFirmware.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
