using Qmax.Models.Constraints.Rules;

namespace Qmax.Models.Constraints;

/// <summary>The least part of a rule that a user can take back: a limit, a pair, or a fixed node.</summary>
/// <param name="Rule">What it is part of.</param>
/// <param name="Place">Its place among that rule's clauses.</param>
/// <param name="Text">Such as "max-size 5" or "must-link 'a' 'b'".</param>
internal sealed record Clause(Rule Rule, int Place, string Text);
