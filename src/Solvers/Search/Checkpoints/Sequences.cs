using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>
/// How a checkpoint holds what is optional, and what is repeated: a count, and then the items. Numbers and structs of
/// numbers are stored as they lie in memory, so a stored struct must keep its fields. All of .NET is little-endian.
/// </summary>
internal static class Sequences
{
    /// <summary>A span of bytes cannot be as long as the largest arrays.</summary>
    private const int MostItemsAtOnce = 1 << 24;

    private const int BatchItems = 1024;

    /// <summary>The format of what is read.</summary>
    public static int Version(this BinaryReader reader) => (reader as SealedFile.Reader)?.Version ?? SealedFile.Version;

    public static void WriteStruct<T>(this BinaryWriter writer, T item)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes([item]));

    public static T ReadStruct<T>(this BinaryReader reader)
        where T : unmanaged => MemoryMarshal.Read<T>(reader.ReadBytes(Unsafe.SizeOf<T>()));

    public static void WriteAll<T>(this BinaryWriter writer, ReadOnlySpan<T> numbers)
        where T : unmanaged
    {
        writer.Write(numbers.Length);
        for (var rest = numbers; !rest.IsEmpty; rest = rest[Math.Min(MostItemsAtOnce, rest.Length)..])
        {
            writer.Write(MemoryMarshal.AsBytes(rest[..Math.Min(MostItemsAtOnce, rest.Length)]));
        }
    }

    /// <summary>The same from a function, without an array of them all.</summary>
    public static void WriteAll<T>(this BinaryWriter writer, int count, Func<int, T> numberAt)
        where T : unmanaged
    {
        writer.Write(count);
        Span<T> batch = stackalloc T[BatchItems];
        for (var first = 0; first < count; first += BatchItems)
        {
            var filled = batch[..Math.Min(BatchItems, count - first)];
            for (var at = 0; at < filled.Length; at++)
            {
                filled[at] = numberAt(first + at);
            }

            writer.Write(MemoryMarshal.AsBytes(filled));
        }
    }

    /// <summary>What the action writes can be read as an array of bytes.</summary>
    public static void WriteAsBytes(this BinaryWriter writer, Action write)
    {
        var stream = writer.BaseStream;
        writer.Write(0);
        var start = stream.Position;
        write();
        var end = stream.Position;
        stream.Position = start - sizeof(int);
        writer.Write(checked((int)(end - start)));
        stream.Position = end;
    }

    public static T[] ReadAll<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var numbers = new T[reader.ReadInt32()];
        for (var rest = numbers.AsSpan(); !rest.IsEmpty; rest = rest[Math.Min(MostItemsAtOnce, rest.Length)..])
        {
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(rest[..Math.Min(MostItemsAtOnce, rest.Length)]));
        }

        return numbers;
    }

    public static void WriteEach<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static T[] ReadEach<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];

    public static void WriteOptional<T>(this BinaryWriter writer, T? item, Action<T> write)
        where T : class
    {
        writer.Write(item is not null);
        if (item is not null)
        {
            write(item);
        }
    }

    public static T? ReadOptional<T>(this BinaryReader reader, Func<T> read)
        where T : class => reader.ReadBoolean() ? read() : null;

    public static void WriteLabels(this BinaryWriter writer, int[]? labels) =>
        writer.WriteOptional(labels, known => writer.WriteAll<int>(known));

    public static int[]? ReadLabels(this BinaryReader reader) => reader.ReadOptional(reader.ReadAll<int>);

    public static void WriteProgress(this BinaryWriter writer, LevelHistory progress)
    {
        writer.WriteAll<LevelHistory.Drop>([.. progress.Drops]);
        writer.Write(progress.Effort);
    }

    public static LevelHistory ReadProgress(this BinaryReader reader) =>
        new() { Drops = [.. reader.ReadAll<LevelHistory.Drop>()], Effort = reader.ReadInt64() };
}
