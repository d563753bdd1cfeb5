// The published method, with connected components in the place of DBSCAN.
#load "paper.csx"

Pipeline.Replace<Dbscan>(new Hysteresis());
