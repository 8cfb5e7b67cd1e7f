using NanoFilter.Formats.Recordings;

namespace NanoFilter.Studio;

/// <summary>Dropped files, in memory. Each drop is kept apart, whatever its files are called.</summary>
internal sealed class Uploads
{
    private const long MostBytes = 4L * Endpoints.MaxUploadBytes;

    /// <summary>Least recently used first, which is the order of eviction.</summary>
    private readonly OrderedDictionary<string, Dictionary<string, byte[]>> _held = [];
    private readonly Lock _changing = new();

    public bool Add(string drop, string name, byte[] content)
    {
        lock (_changing)
        {
            _held.Remove(drop, out Dictionary<string, byte[]>? files);
            _held.Add(drop, new(files ?? []) { [Wording.Printable(name)] = content });
            while (_held.Values.SelectMany(one => one.Values).Sum(bytes => bytes.LongLength) > MostBytes)
            {
                _held.RemoveAt(0);
            }

            return true;
        }
    }

    /// <summary>A file of a drop, with the others beside it.</summary>
    public Input InputOf(string drop, string name, ReadSettings settings)
    {
        lock (_changing)
        {
            name = Wording.Printable(name);
            if (_held.GetValueOrDefault(drop) is not { } files || !files.ContainsKey(name))
            {
                throw new InputException($"The studio no longer holds {Wording.Quote(name)}.", "Drop it again.");
            }

            _held.Remove(drop);
            _held.Add(drop, files);
            return new Input(name, settings) { HeldFiles = files };
        }
    }
}
