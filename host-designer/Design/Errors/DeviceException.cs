namespace NanoFilter.Design;

/// <summary>The port, the board or the disk failed.</summary>
internal sealed class DeviceException(string problem, string fix, Location? at = null)
    : NanoFilterException(problem, fix, at);
