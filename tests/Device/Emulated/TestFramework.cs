using System;

namespace nanoFramework.TestFramework;

[AttributeUsage(AttributeTargets.Class)]
public sealed class TestClassAttribute : Attribute;

[AttributeUsage(AttributeTargets.Method)]
public sealed class TestMethodAttribute : Attribute;

/// <summary>The assertions that the suite uses, with the real framework's signatures.</summary>
internal static class Assert
{
    public static void AreEqual(int expected, int actual, string message = "") =>
        IsTrue(expected == actual, $"Expected {expected}, got {actual}. {message}");

    public static void IsTrue(bool condition, string message = "")
    {
        if (!condition)
        {
            throw new InvalidOperationException(message);
        }
    }
}
