namespace NanoFilter.Workbench;

/// <summary>The channel_names of a job's nf.config.</summary>
internal static class ConfiguredNames
{
    public static string[] In(Work _) => [];
}
