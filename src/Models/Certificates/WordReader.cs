using System.Buffers.Text;
using System.Text;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>Reads a certificate's words, which any white space separates.</summary>
internal sealed class WordReader(Stream stream, CancellationToken cancellation)
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly byte[] _word = new byte[80];
    private int _wordLength;
    private bool _isPutBack;
    private int _at;
    private int _filled;
    private long _lines = 1;

    /// <summary>The line of the last word.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The format version, once <see cref="ReadSignature"/> has read it.</summary>
    public int Version { get; private set; }

    /// <summary>Whether the words are those of a lemma's proof, which may not hold another.</summary>
    public bool IsInLemma { get; set; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>For a step that takes far longer to check than to read.</summary>
    public int Threads { get; init; } = 1;

    public static FalseCertificateException Unexpected(string wanted, string word) =>
        new($"expected {wanted}, found {Quote(word)}");

    public void ReadSignature(int latestVersion) =>
        Version = (int)Expect(Certificate.Signature).Whole(1, latestVersion);

    /// <summary>Empty at the end of the file.</summary>
    public string Word()
    {
        var word = Encoding.UTF8.GetString(Next());
        return OldCertificates.Lacks(Version, word) ? throw Unexpected($"a word of version {Version}", word) : word;
    }

    public WordReader Expect(string keyword)
    {
        var word = Word();
        return word == keyword ? this : throw Unexpected(Quote(keyword), word);
    }

    /// <summary>Takes the next word if it is the keyword.</summary>
    public bool Accept(string keyword)
    {
        var isThere = Word() == keyword;
        _isPutBack = !isThere;
        return isThere;
    }

    public long Whole(long least, long most)
    {
        var word = Next();
        var isWhole = Utf8Parser.TryParse(word, out long number, out var used) && used == word.Length;
        return isWhole && number >= least && number <= most
            ? number
            : throw Unexpected($"a whole number from {least} to {most}", Encoding.UTF8.GetString(word));
    }

    public int Index(int end = int.MaxValue) => (int)Whole(0, end - 1);

    /// <summary>Reads a node, and returns the block that it names.</summary>
    public int Block(ExactProblem problem) => problem.BlockOf(Index());

    public double Number()
    {
        var word = Next();
        var isNumber = Utf8Parser.TryParse(word, out double number, out var used) && used == word.Length;
        return isNumber && double.IsFinite(number)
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

    private static string Quote(string word) => word.Length == 0 ? "the end of the file" : $"'{word}'";

    private ReadOnlySpan<byte> Next()
    {
        if (!_isPutBack)
        {
            _wordLength = ReadWord();
        }

        _isPutBack = false;
        return _word.AsSpan(0, _wordLength);
    }

    private int ReadWord()
    {
        cancellation.ThrowIfCancellationRequested();
        var length = 0;
        while (length < _word.Length && (_at < _filled || Fill()))
        {
            var letter = _buffer[_at++];
            if (letter > ' ')
            {
                _word[length++] = letter;
                Line = _lines;
                continue;
            }

            _lines += letter == '\n' ? 1 : 0;
            if (length > 0)
            {
                break;
            }
        }

        return length < _word.Length ? length : throw new FalseCertificateException("a word is too long");
    }

    private bool Fill()
    {
        _at = 0;
        _filled = stream.Read(_buffer);
        return _filled > 0;
    }
}
