namespace Qmax.Runner.Reports;

internal static class Palette
{
    public const string Muted = "#9aa3af";

    /// <summary>Tableau's ten colours, the most distinct first.</summary>
    private static readonly string[] First = ["#4e79a7", "#f28e2b", "#59a14f", "#e15759", "#b07aa1", "#76b7b2", "#edc948", "#9c755f", "#ff9da7", "#79706e"];

    /// <summary>The colour of a community or series. Past the first ten, hues step by the golden angle.</summary>
    public static string Color(int index) => index < First.Length ? First[index] : $"hsl({(int)(index * 137.508 % 360)},{45 + (index % 2 * 15)}%,{42 + (index % 3 * 11)}%)";
}
