using System.Runtime.CompilerServices;

// The package through which plugin authors run their stages and the conformance check.
[assembly: InternalsVisibleTo("AstroBeats.Testing")]
