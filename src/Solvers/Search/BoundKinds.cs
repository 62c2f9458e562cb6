using Qmax.Solvers.Search.Assigning;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Hubs;
using Qmax.Solvers.Search.Neighbourhoods;
using Qmax.Solvers.Search.Routing;
using Qmax.Solvers.Search.Stages;

namespace Qmax.Solvers.Search;

/// <summary>The bounds that <c>auto</c> has beside the tree.</summary>
internal static class BoundKinds
{
    public static IReadOnlyList<BoundKind> All { get; } =
    [
        HubPart.Kind,
        RoutedPart.Kind,
        CommunityPart.Kind,
        SparseBound.Kind,
        AssignmentTree.Kind,
    ];
}
