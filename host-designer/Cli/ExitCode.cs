namespace NanoFilter.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int RequirementNotMet = 1;
    public const int BadInput = 2;
    public const int DeviceFailed = 3;
}
