using System.Buffers.Text;
using System.Text;

namespace Qmax.Models.Certificates;

/// <summary>A certificate does not prove what it claims, or is damaged.</summary>
internal sealed class FalseCertificateException(string cause) : Exception(cause);

/// <summary>Reads a certificate's words, which any white space separates.</summary>
internal sealed class Tokens(Stream stream, CancellationToken cancellation)
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly byte[] _word = new byte[80];
    private int _at;
    private int _filled;
    private long _lines = 1;

    /// <summary>The line of the last word.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>Empty at the end of the file.</summary>
    public string Word() => Encoding.UTF8.GetString(Next());

    public Tokens Expect(string keyword) => Word() is var word && word == keyword ? this : throw Unexpected(keyword.Length == 0 ? "the end of the file" : $"'{keyword}'", word);

    public long Whole(long least, long most)
    {
        var word = Next();
        return Utf8Parser.TryParse(word, out long number, out var used) && used == word.Length && number >= least && number <= most
            ? number
            : throw Unexpected($"a whole number from {least} to {most}", Encoding.UTF8.GetString(word));
    }

    public int Index(int end = int.MaxValue) => (int)Whole(0, end - 1);

    public double Number()
    {
        var word = Next();
        return Utf8Parser.TryParse(word, out double number, out var used) && used == word.Length && double.IsFinite(number)
            ? number
            : throw Unexpected("a number", Encoding.UTF8.GetString(word));
    }

    /// <summary>A count, then so many items. Memory follows the items that are really there.</summary>
    public List<T> Counted<T>(Func<T> item)
    {
        var items = new List<T>();
        for (var count = Index(); count > 0; count--)
        {
            items.Add(item());
        }

        return items;
    }

    public static FalseCertificateException Unexpected(string wanted, string word) => new($"expected {wanted}, found {(word.Length == 0 ? "the end of the file" : $"'{word}'")}");

    private ReadOnlySpan<byte> Next()
    {
        cancellation.ThrowIfCancellationRequested();
        var length = 0;
        while (length < _word.Length && (_at < _filled || Fill()))
        {
            var letter = _buffer[_at++];
            if (letter > ' ')
            {
                (_word[length++], Line) = (letter, _lines);
                continue;
            }

            _lines += letter == '\n' ? 1 : 0;
            if (length > 0)
            {
                break;
            }
        }

        return length < _word.Length ? _word.AsSpan(0, length) : throw new FalseCertificateException("a word is too long");
    }

    private bool Fill()
    {
        (_at, _filled) = (0, stream.Read(_buffer));
        return _filled > 0;
    }
}
