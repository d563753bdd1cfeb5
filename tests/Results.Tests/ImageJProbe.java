import ij.IJ;
import ij.ImagePlus;
import ij.gui.*;
import ij.io.FileSaver;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import ij.process.ImageProcessor;
import java.io.FileInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.imageio.ImageIO;

/** Opens a result in ImageJ and prints what it sees, then saves ROIs of every type with ImageJ's own masks of them. */
public class ImageJProbe {
    public static void main(String[] args) throws Exception {
        for (String name : new String[] {"labels", "signal", "dendrites"}) {
            ImagePlus image = IJ.openImage(args[0] + "/" + name + ".tif");
            var scale = image.getCalibration();
            System.out.println(name + " " + image.getStackSize() + " " + (float) scale.pixelWidth + " " + scale.getUnit().replace("\u00b5m", "micron")
                + " " + scale.frameInterval + " " + image.getStack().getProcessor(image.getStackSize()).getf(47, 39));
        }

        ImagePlus labels = IJ.openImage(args[0] + "/labels.tif");
        try (var zip = new ZipInputStream(new FileInputStream(args[0] + "/RoiSet.zip"))) {
            for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
                Roi roi = new RoiDecoder(zip.readAllBytes(), entry.getName()).getRoi();
                ImageProcessor page = labels.getStack().getProcessor(roi.getPosition());
                page.setRoi(roi);
                var inside = page.getStats();
                System.out.println("roi " + roi.getPosition() + " " + inside.pixelCount + " " + (int) inside.min + " " + (int) inside.max);
            }
        }

        float[] x = {3.2f, 40.7f, 30.1f, 22.4f, 8.8f}, y = {4.6f, 2.3f, 35.9f, 15.2f, 33.3f};
        PolygonRoi spline = new PolygonRoi(x, y, Roi.POLYGON);
        spline.fitSpline(200);
        Roi line = new PolygonRoi(new int[] {4, 20, 42}, new int[] {30, 10, 14}, 3, Roi.POLYLINE);
        line.setStrokeWidth(5);
        Roi timed = new Roi(1, 2, 3, 4);
        timed.setPosition(2, 1, 7);
        save(args[1], "exact-rectangle", new Roi(-3, 5, 20, 50));
        save(args[1], "exact-timed", timed);
        save(args[1], "exact-polygon", new PolygonRoi(new int[] {2, 44, 9, 30}, new int[] {3, 12, 37, 1}, 4, Roi.POLYGON));
        save(args[1], "exact-freehand", new PolygonRoi(x, y, Roi.FREEROI));
        save(args[1], "exact-composite", new ShapeRoi(new Roi(4, 4, 30, 25)).not(new ShapeRoi(new Roi(10, 10, 8, 6))).or(new ShapeRoi(new Roi(40, 30, 5, 5))));
        save(args[1], "curved-oval", new OvalRoi(5, 6, 33, 21));
        save(args[1], "curved-rounded", new Roi(5, 6, 33, 21, 14));
        save(args[1], "curved-ellipse", new EllipseRoi(5, 6, 40, 30, 0.4));
        save(args[1], "curved-shape", new ShapeRoi(new java.awt.geom.Ellipse2D.Float(6, 4, 30, 28)));
        save(args[1], "curved-spline", spline);
        save(args[1], "curved-line", line);
        PointRoi points = new PointRoi(10.25, 20.5);
        labels.setSlice(4);
        points.addPoint(labels, 30, 5);
        points.setPosition(9);
        Files.write(Path.of(args[1], "points.roi"), RoiEncoder.saveAsByteArray(points));
        System.exit(0);
    }

    static void save(String folder, String name, Roi roi) throws Exception {
        Files.write(Path.of(folder, name + ".roi"), RoiEncoder.saveAsByteArray(roi));
        ImagePlus image = IJ.createImage(name, "8-bit black", 48, 40, 1);
        image.getProcessor().setValue(255);
        image.getProcessor().fill(roi.isLine() ? Roi.convertLineToArea(roi) : roi);
        image.getProcessor().invertLut();
        new FileSaver(image).saveAsTiff(folder + "/" + name + ".tif");
        ImageIO.write(image.getProcessor().getBufferedImage(), "png", Path.of(folder, name + ".png").toFile());
    }
}
