// The published method, with PeakDetector in the place of DBSCAN.
#load "paper.csx"

Pipeline.Replace<Dbscan>(new PeakDetector { Threshold = 8 });
