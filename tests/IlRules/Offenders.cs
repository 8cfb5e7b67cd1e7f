namespace NanoFilter.Tests.IlRules;

/// <summary>For each rule, members of a class that break it; and some that come close without doing so.</summary>
internal static class Offenders
{
    public static IReadOnlyDictionary<string, (Rule? Rule, string Members)> All { get; } =
        new Dictionary<string, (Rule?, string)>
        {
            ["a generic class"] = (Rule.Generics, "class Box<T> { }"),
            ["a generic method"] = (Rule.Generics, "static T Same<T>(T x) => x;"),
            ["Func"] = (Rule.Generics, "static int F(Func<int> f) => f();"),
            ["int[,]"] = (Rule.RectangularArray, "static object F() => new int[2, 2];"),
            ["a jagged array"] = (null, "static int F(int[][] a) => a[1][2];"),
            ["stackalloc"] = (Rule.UnsafeCode, "static unsafe int F() { int* p = stackalloc int[4]; return *p; }"),
            ["fixed"] = (Rule.UnsafeCode, "static unsafe int F(int[] a) { fixed (int* p = a) { return p[1]; } }"),
            ["a default interface method"] = (Rule.DefaultInterfaceMethod, "interface I { int F() => 1; }"),
            ["254 locals"] = (null, Locals(254)),
            ["255 locals"] = (Rule.TooManyLocals, Locals(255)),
            ["a deep expression"] = (
                Rule.StackSize,
                $"static int F(int x) => {Repeat(260, _ => "x * (")}x{new string(')', 260)};"
            ),
            ["many calls in a row"] = (
                Rule.StackSize,
                $"static void F(int[] a) {{ {Repeat(60, _ => "Array.Copy(a, 0, a, 1, 1);")} }}"
            ),
            ["results of calls, piled up"] = (
                Rule.StackSize,
                "static int G() => 1; static int F() => G() * (G() * (G() * (G() * G())));"
            ),
            ["a loop of 31 KB"] = (null, Loop("F", 3100)),
            ["a loop of 33 KB"] = (Rule.LongBranch, Loop("F", 3300)),
            ["a switch of 256"] = (
                Rule.LargeSwitch,
                $"static int F(int x) {{ switch (x) {{ {Repeat(256, i => $"case {i}: x = {i * i}; break;")} }} return x; }}"
            ),
            ["an initializer of 80 KB"] = (Rule.LargeInitializer, Table("A", 10_240)),
            ["initializers of 70 KB in all"] = (Rule.LargeInitializer, Table("A", 4480) + Table("B", 4481)),
            ["66 KB of bytecode"] = (Rule.TooMuchBytecode, Loop("F", 2200) + Loop("G", 2200) + Loop("H", 2200)),
            ["256 static methods"] = (Rule.TooManyMembers, Repeat(256, i => $"static void F{i}() {{ }}")),
            ["a widened ushort, shifted"] = (
                Rule.UnsignedTag,
                "static int F(ushort u) => (int)(((long)u - 2048) >> 40);"
            ),
            ["a widened byte, multiplied and shifted"] = (
                Rule.UnsignedTag,
                "static int F(byte u) => (int)(((long)u * -80000) >> 40);"
            ),
            ["2^31 on the left"] = (Rule.UnsignedTag, "static int F(long sum) => (int)(((1L << 31) + sum) >> 33);"),
            ["2^31 on the right"] = (null, "static int F(long sum) => (int)((sum + (1L << 31)) >> 33);"),
            ["a uint field, cast and shifted"] = (Rule.UnsignedTag, "public uint U; int F() => (int)U >> 3;"),
            ["a uint, cast and widened"] = (Rule.UnsignedTag, "static long F(uint[] u) => (int)u[0];"),
            ["a uint, cast and made a double"] = (Rule.UnsignedTag, "static double F(uint[] u) => (int)u[0];"),
            ["a uint's remainder as an int"] = (Rule.UnsignedTag, "static bool F(uint u) => (int)u % 7 < 0;"),
            ["a tag on one branch"] = (
                Rule.UnsignedTag,
                "static int F(uint u, int i) => 1 + ((i > 0 ? (int)u : i) >> 1);"
            ),
            ["a tag passed in a call"] = (
                Rule.UnsignedTag,
                "static void G(long x) { } static void F(ulong u) => G((long)u);"
            ),
            ["a tag returned"] = (Rule.UnsignedTag, "static long F(ulong u) => (long)u;"),
            ["a byte that goes through int"] = (null, "static long F(byte u) => (long)(u - 2048) >> 1;"),
            ["unsigned throughout"] = (null, "static uint F(uint u) => (u >> 3) % 7;"),
            ["checked"] = (Rule.CheckedArithmetic, "static int F(int x) => checked(x + 1);"),
            ["another class's static"] = (
                Rule.StaticInitializerOrder,
                "static class B { public static int X = 5; } static int Y = B.X;"
            ),
            ["the same through a call"] = (
                Rule.StaticInitializerOrder,
                "static class B { static int X = 5; public static int Get() => X; } static int Y = B.Get();"
            ),
            ["Array.Copy that widens"] = (
                Rule.ConvertingCopy,
                "static void F(short[] a, int[] b) => Array.Copy(a, b, 1);"
            ),
            ["Enum.ToString"] = (Rule.EnumName, "enum E { A } static string F(E e) => e.ToString();"),
            ["an enum in a string"] = (Rule.EnumName, "enum E { A } static string F(E e) => $\"{e}\";"),
            ["Debug"] = (Rule.MissingOnDesktop, "static Type F() => typeof(System.Diagnostics.Debug);"),
            ["SpanByte"] = (Rule.MissingOnDesktop, "static int F(byte[] b) => new SpanByte(b).Length;"),
            ["IsLittleEndian"] = (Rule.MissingOnDesktop, "static bool F() => BitConverter.IsLittleEndian;"),
            ["char.ToLower"] = (Rule.MissingOnDesktop, "static char F(char c) => c.ToLower();"),
            ["Unix time"] = (Rule.MissingOnDesktop, "static long F(DateTime t) => t.ToUnixTimeSeconds();"),
            ["IOException.ErrorCode"] = (
                Rule.MissingOnDesktop,
                "static int F(System.IO.IOException e) => (int)e.ErrorCode;"
            ),
            ["TimeoutException"] = (null, "static object F() => new TimeoutException();"),
            ["an array in the loop"] = (Rule.AllocationInLoop, Paced("Sink = new int[1];")),
            ["an object in the loop"] = (Rule.AllocationInLoop, Paced("Sink = new object();")),
            ["a string in the loop"] = (Rule.AllocationInLoop, Paced("Sink = \"text\";")),
            ["boxing in the loop"] = (Rule.AllocationInLoop, Paced("Sink = 1;")),
            ["a struct in the loop"] = (
                Rule.AllocationInLoop,
                Paced("A = B;") + "public struct S { public int X; } public static S A, B;"
            ),
            ["a library call in the loop"] = (Rule.AllocationInLoop, Paced("Sink = BitConverter.GetBytes(1);")),
            ["nothing in the loop"] = (null, Paced("Sink = null;") + "static object Elsewhere() => new int[1];"),
        };

    private static string Repeat(int count, Func<int, string> piece) =>
        string.Concat(Enumerable.Range(0, count).Select(piece));

    private static string Locals(int count) =>
        $"static int F(int x) {{ {Repeat(count, i => $"int v{i} = x;")} while (x < 9) {{ {Repeat(count, i => $"x += v{i}++;")} }} return x; }}";

    /// <summary>A statement is 10 bytes.</summary>
    private static string Loop(string name, int statements) =>
        $"static int {name}(int x) {{ while (x < 9) {{ {Repeat(statements, _ => "x = -x + 1000;")} }} return x; }}";

    private static string Table(string name, int longs) =>
        $"static long[] {name}() => new long[] {{ {Repeat(longs, i => $"{i},")} }};";

    /// <summary>The statement lies behind a virtual call and a plain one, as the link's code does.</summary>
    private static string Paced(string statement) =>
        $$"""
            abstract class Port { public abstract void Next(); }
            sealed class Paced : Port { public override void Next() => Step(); }
            abstract class Kernel { public abstract void Run(Port port); }
            sealed class Loop : Kernel { public override void Run(Port port) => port.Next(); }
            public static object Sink;
            static void Step() { {{statement}} }
            """;
}
