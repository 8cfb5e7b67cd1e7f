namespace NanoFilter.Tests.Support;

internal static class TextbookLoop
{
    /// <summary>
    /// The loop that one writes first: state in fields, a modulo for each tap, a call for each sample.
    /// </summary>
    public static string For(Stage stage) =>
        stage is FirStage fir
            ? $$"""
                sealed class Textbook
                {
                    readonly short[] _taps = {{KernelProgram.ArrayOf(
                    "short",
                    fir.Taps
                )}}, _line = new short[{{fir.Length}}];
                    int _newest;
                    public int Step(int x)
                    {
                        _line[_newest] = (short)x;
                        long sum = {{1 << (fir.Shift - 1)}};
                        for (int i = 0; i < _taps.Length; i++)
                            sum += (long)_taps[i] * _line[(_newest + _line.Length - i) % _line.Length];
                        _newest = (_newest + 1) % _line.Length;
                        sum >>= {{fir.Shift}};
                        return sum < -32768 ? -32768 : sum > 32767 ? 32767 : (int)sum;
                    }
                }
                """
            : $$"""
                sealed class Textbook
                {
                    readonly int[] _k = {{KernelProgram.ArrayOf(
                    "int",
                    ((IirStage)stage).Sections.SelectMany(s => s.ToQ29())
                )}};
                    readonly int[] _state = new int[{{5 * ((IirStage)stage).Sections.Length}}];
                    static int Limit(long value, int size) =>
                        value < -size ? -size : value >= size ? size - 1 : (int)value;
                    public int Step(int x)
                    {
                        int v = x << 13;
                        for (int i = 0; i < _k.Length; i += 5)
                        {
                            long sum = (long)_k[i] * v + (long)_k[i + 1] * _state[i] + (long)_k[i + 2] * _state[i + 1]
                                - (long)_k[i + 3] * _state[i + 2] - (long)_k[i + 4] * _state[i + 3] + _state[i + 4];
                            long exact = (sum + (1 << 28)) >> 29;
                            int w = Limit(exact, 1 << 30);
                            _state[i + 1] = _state[i];
                            _state[i] = v;
                            _state[i + 3] = _state[i + 2];
                            _state[i + 2] = v = w;
                            _state[i + 4] = w == exact ? (int)(sum - (exact << 29)) : 0;
                        }

                        return Limit((v + (1 << 12)) >> 13, 1 << 15);
                    }
                }
                """;
}
