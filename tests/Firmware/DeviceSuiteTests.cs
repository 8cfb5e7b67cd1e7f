using System.Reflection;
using NanoFilter.DeviceTests;
using NanoFilter.Firmware;
using Nano = nanoFramework.TestFramework;

namespace NanoFilter.Tests.Firmware;

/// <summary>Runs the suite in tests/Device, which is written for nanoFramework's test framework.</summary>
public sealed class DeviceSuiteTests
{
    /// <summary>Like the real launcher, it finds tests by reflection and calls them with no instance.</summary>
    private const string Launcher = """
        using System;
        using nanoFramework.TestFramework;

        public static class Launcher
        {
            public static void Main()
            {
                foreach (Type type in typeof(TestClassAttribute).Assembly.GetTypes())
                foreach (var method in type.GetMethods())
                foreach (object attribute in method.GetCustomAttributes(true))
                {
                    if (attribute is TestMethodAttribute)
                    {
                        method.Invoke(null, null);
                        Console.WriteLine("passed " + method.Name);
                    }
                }

                Console.WriteLine("end");
            }
        }
        """;

    private static readonly MethodInfo[] Tests =
    [
        .. typeof(GoldenVectors)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsDefined(typeof(Nano.TestClassAttribute)))
            .SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(Nano.TestMethodAttribute))),
    ];

    public static TheoryData<string> Names => [.. Tests.Select(test => test.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void PassesOnDesktop(string name)
    {
        MethodInfo test = Tests.Single(method => method.Name == name);
        Assert.Null(Record.Exception(() => test.Invoke(Activator.CreateInstance(test.DeclaringType!), null)));
    }

    [Fact]
    public void PassesOnNanoClr()
    {
        NanoClr.Require();
        using var workspace = new Workspace();
        string suite = typeof(GoldenVectors).Assembly.Location;
        string launcher = NanoCompiler.Compile(workspace.PathOf("Launcher.dll"), [Launcher], suite);

        Assert.Equal(
            Tests.Select(test => $"passed {test.Name}").Order(),
            NanoClr
                .Run("end", suite, launcher)
                .Where(line => line.StartsWith("passed ", StringComparison.Ordinal))
                .Order()
        );
    }

    [Fact]
    public void KeepsTheIlRules() => IlRules.NanoRules.Require(typeof(GoldenVectors).Assembly.Location);

    [Fact]
    public void GoldenVectors_AreTheExactModels()
    {
        GoldenVector[] all =
        [
            .. typeof(GoldenVectors)
                .GetMethods()
                .Where(method => method.ReturnType == typeof(GoldenVector))
                .Select(method => (GoldenVector)method.Invoke(null, null)!),
        ];

        Assert.NotEmpty(all);
        Assert.All(all, golden =>
            Assert.Equal(
                ExactModel.Run(
                    BoardImage.ToFilter(new FilterImage(golden.ToImage())),
                    GoldenVectors.Input().Select(x => (short)x)
                ),
                golden.Output.Select(y => (short)y)
            )
        );
    }
}
