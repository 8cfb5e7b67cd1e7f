namespace NanoFilter.Emulator;

/// <summary>Unwinds the firmware when its power goes. Every later device call throws it again.</summary>
internal sealed class PowerOffException() : Exception("The virtual board lost power.");
