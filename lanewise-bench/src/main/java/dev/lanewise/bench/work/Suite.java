package dev.lanewise.bench.work;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.image.ImageShape;
import dev.lanewise.ir.Dim3;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a folder's {@code kernels.tsv} and {@code draws.tsv}, of which one may be missing. */
public final class Suite {
    /** The largest input or output buffer, in words. */
    public static final int MAX_WORDS = 1 << 26;

    private Suite() {}

    private record Row(Location location, List<String> columns, List<String> cells) {
        String text(String column) {
            int index = columns.indexOf(column);
            if (index < 0 || index >= cells.size()) {
                throw LanewiseException.input(location, "no value in a column named " + column);
            }
            return cells.get(index).strip();
        }

        int number(String column, int least, int most) {
            return parse(column, text(column), least, most);
        }

        Dim3 counts(String column) {
            int[] counts = {1, 1, 1};
            String[] parts = text(column).split(",", 3);
            for (int axis = 0; axis < parts.length; axis++) {
                counts[axis] = parse(column, parts[axis], 1, Integer.MAX_VALUE);
            }
            return new Dim3(counts[0], counts[1], counts[2]);
        }

        private int parse(String column, String text, int least, int most) {
            long value = text.matches("\\d{1,10}") ? Long.parseLong(text) : -1;
            if (value < least || value > most) {
                throw LanewiseException.input(
                        location, "%s: '%s' is not a number from %d to %d".formatted(column, text, least, most));
            }
            return (int) value;
        }
    }

    public static List<Workload> read(Path folder) {
        List<Workload> workloads = new ArrayList<>();
        for (Row row : rows(folder.resolve("kernels.tsv"))) {
            String type = row.text("output_type");
            if (!List.of("f32", "u32", "i32").contains(type)) {
                throw LanewiseException.input(row.location(), "output_type: '" + type + "' is not f32, u32 or i32");
            }
            workloads.add(new Kernel(
                    folder,
                    row.text("kernel"),
                    row.counts("groups"),
                    row.number("input_words", 0, MAX_WORDS),
                    row.number("output_words", 1, MAX_WORDS),
                    type.equals("f32")));
        }
        for (Row row : rows(folder.resolve("draws.tsv"))) {
            workloads.add(new Draw(
                    folder,
                    row.text("draw"),
                    row.number("width", 1, ImageShape.MAX_EXTENT),
                    row.number("height", 1, ImageShape.MAX_EXTENT),
                    row.counts("count"),
                    row.number("input_words", 0, MAX_WORDS)));
        }
        if (workloads.isEmpty()) {
            throw LanewiseException.input(
                    Location.of(folder.toString()), "no kernels.tsv or draws.tsv here lists anything");
        }
        return workloads;
    }

    private static List<Row> rows(Path table) {
        List<String> lines = Files.exists(table) ? TextFiles.read(table).lines().toList() : List.of();
        List<Row> rows = new ArrayList<>();
        for (int n = 1; n < lines.size(); n++) {
            if (!lines.get(n).isBlank()) {
                rows.add(new Row(new Location(table.toString(), n + 1), cells(lines.getFirst()), cells(lines.get(n))));
            }
        }
        return rows;
    }

    private static List<String> cells(String line) {
        return List.of(line.split("\t", -1));
    }
}
