using System.Globalization;
using System.Numerics;

namespace Qmax.Models.Certificates;

/// <summary>An exact fraction with a positive denominator, not reduced.</summary>
internal readonly record struct Rational(BigInteger Top, BigInteger Bottom)
{
    /// <summary>The shortest decimal that reads back as this number: what a file says, where a double would be 0.1000000000000000055.</summary>
    public static Rational Of(double number)
    {
        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
        {
            return new((long)number, 1);
        }

        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var decimals = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0].Length - parts[0].IndexOf('.', StringComparison.Ordinal) - 1 : 0;
        var exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - decimals;
        var digits = BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);
        return exponent >= 0 ? new(digits * BigInteger.Pow(10, exponent), 1) : new(digits, BigInteger.Pow(10, -exponent));
    }

    public static Rational operator -(Rational a, Rational b) => new((a.Top * b.Bottom) - (b.Top * a.Bottom), a.Bottom * b.Bottom);

    public static Rational operator *(Rational a, Rational b) => new(a.Top * b.Top, a.Bottom * b.Bottom);

    public static bool operator <(Rational a, Rational b) => (a - b).Top.Sign < 0;

    public static bool operator >(Rational a, Rational b) => b < a;

    public static BigInteger Floor(BigInteger top, BigInteger bottom) => BigInteger.DivRem(top, bottom, out var rest) - (rest.Sign < 0 ? 1 : 0);

    /// <summary>For display only.</summary>
    public double ToDouble()
    {
        var shift = (int)(Bottom.GetBitLength() - Top.GetBitLength()) + 80;
        return Math.ScaleB((double)(shift >= 0 ? (Top << shift) / Bottom : Top / (Bottom << -shift)), -shift);
    }
}
