package dev.lanewise.raster;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Coverage, from clip coordinates to samples. */
class ScanningTest {
    private static final Primitives.Layout POSITIONS = new Primitives.Layout(6, 0, 1, 0, null, null);

    /** Counts how often each sample is covered. */
    private static int[] counts(Primitives primitives, int width, int height, int samples, RasterizationState state) {
        int[] counts = new int[width * height * samples];
        ScanConverter scanner = new ScanConverter(samples, new ScanConverter.Sink() {
            @Override
            public void begin(Polygon polygon, int x, int y) {}

            @Override
            public void add(Quads quads) {
                for (int n = 0; n < quads.count; n++) {
                    for (long rest = quads.coverage[n]; rest != 0; rest &= rest - 1) {
                        int bit = Long.numberOfTrailingZeros(rest);
                        counts[((quads.y[n] + bit / 32) * width + quads.x[n] + bit / 16 % 2) * samples + bit % 16]++;
                    }
                }
            }
        });
        Framebuffer frame = new Framebuffer(width, height, Map.of(), null, Location.of("frame"));
        boolean filled = primitives.corners() == 3 && state.polygonMode() == PolygonMode.FILL;
        Viewports viewports = new Viewports(GraphicsState.DEFAULT, frame, filled);
        Projection projection = new Projection(viewports, state);
        projection.reserve(primitives.vertexCount());
        projection.project(primitives, 0, primitives.vertexCount());
        Bins bins = new Bins(state, projection, viewports);
        bins.sort(primitives);
        Setup setup = new Setup(state, projection, 0, scanner);
        for (int bin : bins.busy()) {
            scanner.within(bins.pixels(bin, 0));
            for (int n = 0; n < bins.size(bin); n++) {
                setup.add(primitives, bins.primitives(bin)[n], 0);
            }
        }
        return counts;
    }

    /** Takes for each vertex x, y, z, w, and optionally the point size and a clip distance. */
    private static Primitives primitives(int corners, float[]... vertices) {
        Primitives primitives = new Primitives(corners, POSITIONS, false);
        primitives.addVertices(vertices.length);
        for (int n = 0; n < vertices.length; n++) {
            for (int word = 0; word < vertices[n].length; word++) {
                primitives.vertices(word)[n] = vertices[n][word];
            }
            if (n % corners == 0) {
                primitives.add(n, n + 1, n + 2);
            }
        }
        return primitives;
    }

    private static String picture(int corners, RasterizationState state, float[]... vertices) {
        StringBuilder picture = new StringBuilder();
        int[] counts = counts(primitives(corners, vertices), 4, 4, 1, state);
        for (int n = 0; n < counts.length; n++) {
            picture.append(n > 0 && n % 4 == 0 ? " " : "").append(counts[n]);
        }
        return picture.toString();
    }

    private static String picture(int corners, float[]... vertices) {
        return picture(corners, RasterizationState.DEFAULT, vertices);
    }

    /** Returns the vertex at a position in the 4x4 frame. */
    private static float[] at(double x, double y, float... more) {
        float[] vertex = Arrays.copyOf(new float[] {(float) x / 2 - 1, (float) y / 2 - 1, 0, 1}, 4 + more.length);
        System.arraycopy(more, 0, vertex, 4, more.length);
        return vertex;
    }

    @Test
    void aRandomTriangulationCoversEachSampleOnce() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            int samples = 1 << (seed % 5);
            // With power-of-two extents the grid's positions are exact, and many vertices and edges hit samples.
            int width = 16 << random.nextInt(3);
            int height = 16 << random.nextInt(3);
            int grid = 1 << random.nextInt(5);
            List<float[]> vertices = new ArrayList<>();
            for (int[] corner : triangulation(random, width * grid, height * grid)) {
                float w = 1 << Math.floorMod(31 * corner[0] + corner[1], 3);
                float x = 2f * corner[0] / (width * grid) - 1;
                float y = 2f * corner[1] / (height * grid) - 1;
                vertices.add(new float[] {x * w, y * w, 0, w});
            }
            Primitives triangles = primitives(3, vertices.toArray(new float[0][]));
            int[] once = new int[width * height * samples];
            Arrays.fill(once, 1);
            assertArrayEquals(once, counts(triangles, width, height, samples, RasterizationState.DEFAULT), "" + seed);
        }
    }

    /** Splits the frame's two halves again and again at random points, which may lie on edges. Returns all corners. */
    private static List<int[]> triangulation(Random random, int width, int height) {
        List<int[][]> triangles = new ArrayList<>();
        triangles.add(new int[][] {{0, 0}, {width, 0}, {0, height}});
        triangles.add(new int[][] {{width, height}, {width, 0}, {0, height}});
        for (int step = 0; step < 150; step++) {
            int[] p = {random.nextInt(width + 1), random.nextInt(height + 1)};
            for (int[][] t : List.copyOf(triangles)) {
                long whole = area(t[0], t[1], t[2]);
                if (whole > 0 && area(p, t[0], t[1]) + area(p, t[1], t[2]) + area(p, t[2], t[0]) == whole) {
                    triangles.remove(t);
                    for (int n = 0; n < 3; n++) {
                        triangles.add(new int[][] {p, t[n], t[(n + 1) % 3]});
                    }
                }
            }
        }
        return triangles.stream().flatMap(Arrays::stream).toList();
    }

    private static long area(int[] a, int[] b, int[] c) {
        return Math.abs((long) (b[0] - a[0]) * (c[1] - a[1]) - (long) (c[0] - a[0]) * (b[1] - a[1]));
    }

    @Test
    void aFanThatReachesFarPastTheFrameStaysWatertight() {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            float[] centre = {random.nextFloat() - 0.5f, random.nextFloat() - 0.5f, 0, 1};
            float[][] rim = new float[7][];
            for (int n = 0; n < rim.length; n++) {
                double angle = 2 * Math.PI * (n + random.nextDouble()) / rim.length;
                double radius = Math.pow(10, 1 + random.nextInt(12));
                rim[n] = new float[] {(float) (radius * Math.cos(angle)), (float) (radius * Math.sin(angle)), 0, 1};
            }
            List<float[]> vertices = new ArrayList<>();
            for (int n = 0; n < rim.length; n++) {
                vertices.addAll(List.of(centre, rim[n], rim[(n + 1) % rim.length]));
            }
            int[] counts =
                    counts(primitives(3, vertices.toArray(new float[0][])), 37, 21, 4, RasterizationState.DEFAULT);
            assertTrue(Arrays.stream(counts).allMatch(count -> count == 1), "seed " + seed);
        }
    }

    @Test
    void samplesOnTopAndLeftEdgesAreCovered() {
        assertEquals("1110 1100 1000 0000", picture(3, at(0.5, 0.5), at(3.5, 0.5), at(0.5, 3.5)));
        assertEquals("0000 0010 0110 0000", picture(3, at(3.5, 3.5), at(3.5, 0.5), at(0.5, 3.5)));
    }

    @Test
    void facingFollowsTheWindingOnTheScreen() {
        RasterizationState back = new RasterizationState(
                false,
                true,
                false,
                false,
                PolygonMode.FILL,
                CullMode.BACK,
                FrontFace.COUNTER_CLOCKWISE,
                null,
                1,
                false,
                false);
        assertEquals("1110 1100 1000 0000", picture(3, back, at(0, 0), at(0, 4), at(4, 0)));
        assertEquals("0000 0000 0000 0000", picture(3, back, at(0, 0), at(4, 0), at(0, 4)));
    }

    @Test
    void pointsAreSquaresAndLinesAreRectangles() {
        assertEquals("0000 0110 0110 0000", picture(1, at(2, 2, 2)));
        assertEquals("0000 0000 0000 0000", picture(1, at(-0.25, 2, 4)));
        assertEquals("0000 1110 0000 0000", picture(2, at(-9, 1.5), at(3, 1.5)));
        assertEquals("1000 0100 0010 0001", picture(2, at(0, 0), at(4, 4)));
    }

    @Test
    void clipDistancesAndTheNearPlaneCut() {
        assertEquals("1100 1100 1100 1100", picture(3, at(0, 0, 1, 2), at(8, 0, 1, -6), at(0, 8, 1, 2)));
        float[][] leaning = {{-1, -1, -1, 1}, {3, -1, -1, 1}, {-1, 3, 1, 1}};
        assertEquals("0000 0000 0000 0000", picture(3, leaning));
        leaning[2][2] = 3;
        assertEquals("0000 0000 1111 1111", picture(3, leaning));
    }

    @Test
    void hugeCoordinatesDrawAndInvalidOnesDoNot() {
        float huge = Float.MAX_VALUE;
        float[][] vast = {{-huge, -huge, 0, 1}, {huge, -huge, 0, 1}, {0, huge, 0, 1}};
        assertEquals("1111 1111 1111 1111", picture(3, vast));
        for (float bad : new float[] {Float.NaN, Float.POSITIVE_INFINITY}) {
            assertEquals("0000 0000 0000 0000", picture(3, at(0, 0), at(4, 0), new float[] {bad, 1, 0, 1}));
        }
        assertEquals("0000 0000 0000 0000", picture(3, at(0, 0), at(4, 0), new float[4]));
    }

    @Test
    void arbitraryBitsStayInsideTheFrame() {
        Random random = new Random(1);
        float[] odd = {0, -0f, 1, -1, 0.5f, Float.MIN_VALUE, Float.MAX_VALUE, -Float.MAX_VALUE, Float.NaN, 1e9f, 1e-9f};
        for (int round = 0; round < 3000; round++) {
            float[][] vertices = new float[1 + round % 3][6];
            for (float[] vertex : vertices) {
                for (int word = 0; word < vertex.length; word++) {
                    vertex[word] = random.nextBoolean() ? odd[random.nextInt(odd.length)] : random.nextFloat();
                }
            }
            int[] counts = counts(primitives(vertices.length, vertices), 19, 17, 1, RasterizationState.DEFAULT);
            assertTrue(Arrays.stream(counts).allMatch(count -> count <= 1), "round " + round);
        }
    }
}
