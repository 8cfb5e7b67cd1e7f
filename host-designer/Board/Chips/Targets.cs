using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Finds chips by the names of their nanoFramework images, which nanoff calls targets.</summary>
internal static partial class Targets
{
    /// <summary>Ends a message about a name that is none of them.</summary>
    public static string Advice =>
        $"Name an image such as {string.Join(", ", Chip.All.Select(chip => chip.DefaultImage))}.";

    /// <summary>An image as it is spelled, or a named chip's default. Null if no chip runs it.</summary>
    public static string? Resolve(string name) =>
        Published.FirstOrDefault(image => image.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? Chip.All.FirstOrDefault(chip => IsNameOf(chip, name))?.DefaultImage
        ?? (
            !ImageName().IsMatch(name) || Chip.OfTarget(name.ToUpperInvariant()) is null ? null
            : name.StartsWith("ESP", StringComparison.OrdinalIgnoreCase) ? name.ToUpperInvariant()
            : name
        );

    /// <summary>The same, but only for an image that nanoFramework publishes.</summary>
    public static string RequirePublished(string name) =>
        Resolve(name) is { } image && IsPublished(image)
            ? image
            : throw new InputException(
                $"{Wording.Quote(name)} is not a nanoFramework image for {ChipNames}.",
                Names.NearMiss(name, Published) is { } near ? $"Did you mean {near}? {Advice}" : Advice
            );

    public static bool IsPublished(string image) => Published.Contains(image);

    /// <summary>Such as "an ESP32, ESP32-S3 or ESP32-C3".</summary>
    public static string ChipNames =>
        $"an {string.Join(", ", Chip.All[..^1].Select(chip => chip.Name))} or {Chip.All[^1].Name}";

    private static string[] Published => [.. Chip.All.SelectMany(chip => chip.Images.Split(' '))];

    extension(Chip)
    {
        /// <summary>Null for an image of a family that has no profile, such as the S2.</summary>
        public static Chip? OfTarget(string target) =>
            Chip.OfImage(target) is var chip
            && Family().Match(target) is { Success: true } family
            && !family.Value.EndsWith(chip.Mark is "" ? chip.Name : chip.Mark, StringComparison.OrdinalIgnoreCase)
                ? null
                : chip;

        /// <summary>By the name that its bootloader gives.</summary>
        public static Chip? Named(string name) => Chip.All.FirstOrDefault(chip => chip.Name == name);
    }

    extension(Chip chip)
    {
        public string DefaultImage => chip.Images.Split(' ')[0];
    }

    private static bool IsNameOf(Chip chip, string name) =>
        name.Length > 0 && (Names.Fold(name) == Names.Fold(chip.Name) || Names.Fold(name) == Names.Fold(chip.Mark));

    [GeneratedRegex(@"^[A-Za-z][\w.]*\z")]
    private static partial Regex ImageName();

    [GeneratedRegex(@"ESP32[_-]?[SCHP]\d+|FEATHER|KALUGA", RegexOptions.IgnoreCase)]
    private static partial Regex Family();
}
