using System.Globalization;
using System.Numerics;

namespace Qmax.Models;

/// <summary>An exact fraction with a positive denominator, not reduced.</summary>
internal readonly record struct Rational(BigInteger Top, BigInteger Bottom)
{
    /// <summary>
    /// The shortest decimal that reads back as this number. That is what a file says: 0.1, where the double is
    /// 0.1000000000000000055. The denominator is a power of ten.
    /// </summary>
    public static Rational Of(double number)
    {
        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
        {
            return new((long)number, 1);
        }

        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var mantissa = parts[0];
        var point = mantissa.IndexOf('.', StringComparison.Ordinal);
        var decimals = point < 0 ? 0 : mantissa.Length - point - 1;
        var written = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var exponent = written - decimals;
        var digits = BigInteger.Parse(point < 0 ? mantissa : mantissa.Remove(point, 1), CultureInfo.InvariantCulture);
        var power = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent >= 0 ? new(digits * power, 1) : new(digits, power);
    }

    public static Rational operator +(Rational a, Rational b) =>
        new((a.Top * b.Bottom) + (b.Top * a.Bottom), a.Bottom * b.Bottom);

    public static Rational operator -(Rational a, Rational b) => a + new Rational(-b.Top, b.Bottom);

    public static Rational operator *(Rational a, Rational b) => new(a.Top * b.Top, a.Bottom * b.Bottom);

    public double ToDouble()
    {
        // The quotient gets 80 bits, more than a double holds.
        var shift = (int)(Bottom.GetBitLength() - Top.GetBitLength()) + 80;
        var quotient = shift >= 0 ? (Top << shift) / Bottom : Top / (Bottom << -shift);
        return Math.ScaleB((double)quotient, -shift);
    }
}
