using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Tables;

/// <summary>Reads a table's numbers with a decimal point or a decimal comma, and refuses where a mark may group thousands instead.</summary>
/// <param name="input">The file.</param>
/// <param name="commaIsUsual">True between semicolons, which spreadsheets write just where the comma is the decimal mark.</param>
internal sealed class DecimalMarks(InputFile input, bool commaIsUsual)
{
    private bool _point;
    private bool _comma;
    private bool _settled;
    private InputException? _doubt;

    public double Read(ReadOnlySpan<byte> text)
    {
        if (Numbers.TryCount(text, out var count))
        {
            return count;
        }

        var isComma = Numbers.TryDecimalComma(text, out var value) && double.IsFinite(value);
        value = isComma ? value : input.Weight(text);
        var mark = text.IndexOf(isComma ? (byte)',' : (byte)'.');
        if (mark < 0)
        {
            return value;
        }

        (_comma, _point) = (_comma || isComma, _point || !isComma);
        if (_comma && _point)
        {
            throw input.Fail($"{input.Quote(text)} has another decimal mark than the numbers above; use one mark, and no thousands separator");
        }

        var mayGroup = text.Length - mark == 4 && Math.Abs(value) is >= 1 and < 1000 && Numbers.TryCount(text[(mark + 1)..], out _);
        _settled |= isComma == commaIsUsual || !mayGroup;
        if (!_settled)
        {
            _doubt ??= input.Fail($"{input.Quote(text)} may be a decimal or have a thousands separator; write it without the separator, or with a fourth decimal");
        }

        return value;
    }

    public void Check()
    {
        if (!_settled && _doubt is not null)
        {
            throw _doubt;
        }
    }
}
