using System.Text.Json.Nodes;

namespace NanoFilter.Board;

/// <summary>What a setting is: a whole number, or for the inputs several.</summary>
internal sealed record SettingValue(int[] Numbers)
{
    public static implicit operator SettingValue(int number) => new([number]);

    public int First => Numbers[0];

    public JsonNode ToJson(bool asList) => asList ? new JsonArray([.. Numbers.Select(n => (JsonNode)n)]) : First;

    public bool Equals(SettingValue? other) => other is not null && Numbers.SequenceEqual(other.Numbers);

    public override int GetHashCode() => HashCode.Combine(First, Numbers.Length);

    public override string ToString() => Numbers is [var only] ? $"{only}" : $"[{string.Join(", ", Numbers)}]";
}
