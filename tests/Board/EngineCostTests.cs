using NanoFilter.Firmware;

namespace NanoFilter.Tests.Load;

/// <summary>The estimate cannot call the engine's C, so these hold the two rules that it repeats to that C.</summary>
public sealed class EngineCostTests
{
    [Fact]
    public void TheEstimate_GivesMac16TheFirsThatTheEngineDoes()
    {
        FirStage[] firs =
        [
            .. from shift in (int[])[1, 4, 8, 15, 30]
            let limit = 2 << Math.Min(shift, 8)
            from length in (int[])[limit - 1, limit, limit + 1]
            select new FirStage { Taps = [.. Enumerable.Repeat(short.MinValue, length)], Shift = shift },
        ];
        using var workspace = new Workspace();
        string calls = string.Concat(firs.Select(fir => $"show({fir.Length}, {fir.Shift});"));
        workspace.Write(
            "fits.c",
            $$"""
            #include "nfl_image.c"
            #include <stdio.h>
            static int32_t pairs[300];
            static void show(int32_t count, int32_t shift) {
                putchar('0' + fits_mac16(&(nfl_stage){.count = count, .shift = shift}, pairs));
            }
            int main(void) {
                for (int i = 0; i < 300; i++) pairs[i] = (int32_t)0x80008000U;
                {{calls}}
            }
            """
        );
        string[] build = ["fits.c", $"-I{NativeSources.Folder}", .. NativeSources.Core[1..], "-o", "fits"];
        ExternalProgram.Run(ExternalProgram.Require("gcc"), workspace.Folder, build).Expect(0);

        string fits = ExternalProgram.Run(workspace.PathOf("fits"), workspace.Folder).Expect(0).Out;
        Assert.Contains("10", fits);
        Assert.Equal(fits, string.Concat(firs.Select(fir => EngineCost.FitsMac16(fir) ? '1' : '0')));
    }

    [Fact]
    public void TheEnginesBlock_IsAsLongInCSharpAsInC() =>
        Assert.Contains(
            $"BLOCK_MICROS = {EngineLoop.BlockMicros},",
            File.ReadAllText(Path.Combine(NativeSources.Folder, "nfl_engine.c"))
        );
}
