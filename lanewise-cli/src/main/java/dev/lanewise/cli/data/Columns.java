package dev.lanewise.cli.data;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Matches a table's header with the scalars of one row of a block. */
final class Columns {
    private final List<Member> scalars;

    /** For each scalar, the columns whose names fit it best. */
    private final List<List<Integer>> matches = new ArrayList<>();

    Columns(List<String> header, Slots row) {
        this.scalars = Member.of(row).scalars();
        List<String> keys = header.stream().map(Columns::key).toList();
        long vectors =
                scalars.stream().filter(scalar -> scalar.path().endsWith(".x")).count();
        for (Member scalar : scalars) {
            List<Integer> found = indices(header, List.of(scalar.path()));
            matches.add(found.isEmpty() ? indices(keys, spellings(scalar.path(), vectors == 1)) : found);
        }
        // An exact name wins over a loose one, as with members a and A.
        for (int n = 0; n < scalars.size(); n++) {
            String path = scalars.get(n).path();
            matches.get(n)
                    .removeIf(column -> !header.get(column).equals(path)
                            && scalars.stream().anyMatch(other -> other.path().equals(header.get(column))));
        }
    }

    private static List<Integer> indices(List<String> names, List<String> wanted) {
        List<Integer> found = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            if (!names.get(column).isEmpty() && wanted.contains(names.get(column))) {
                found.add(column);
            }
        }
        return found;
    }

    /** Case, punctuation and a unit in parentheses do not count: {@code Pos X (m)} is {@code pos.x}. */
    private static String key(String name) {
        return name.replaceFirst("\\s+\\([^()]*\\)$", "")
                .replaceAll("[^\\p{L}\\p{N}]", "")
                .toLowerCase(Locale.ROOT);
    }

    /** A component may be a letter of either set or a number, and stand alone if there is one vector. */
    private static List<String> spellings(String path, boolean soleVector) {
        int component = path.matches("(.*\\.)?[xyzw]") ? "xyzw".indexOf(path.charAt(path.length() - 1)) : -1;
        if (component < 0) {
            return List.of(key(path));
        }
        String stem = key(path.substring(0, path.length() - 1));
        List<String> spellings = new ArrayList<>(List.of(key(path), stem + "rgba".charAt(component)));
        if (!stem.isEmpty()) {
            spellings.add(stem + component);
        }
        if (soleVector) {
            spellings.addAll(List.of("" + "xyzw".charAt(component), "" + "rgba".charAt(component)));
        }
        return spellings;
    }

    boolean namesAny() {
        return matches.stream().anyMatch(columns -> !columns.isEmpty());
    }

    /**
     * Returns the column of each scalar; or none if the table is to be read by position, which it is where the header
     * names only some scalars, each in its place, and has a column for every other.
     *
     * @param margin the columns on the left that hold no data
     * @param width all columns
     */
    List<Integer> resolve(int margin, int width, Location where) {
        String missing = null;
        boolean inPlace = width - margin == scalars.size();
        for (int n = 0; n < scalars.size(); n++) {
            List<Integer> columns = matches.get(n);
            if (columns.size() > 1) {
                throw LanewiseException.input(
                        where,
                        "the table has two columns for "
                                + NumberType.quote(scalars.get(n).path()));
            }
            missing = missing == null && columns.isEmpty() ? scalars.get(n).path() : missing;
            inPlace &= columns.isEmpty() || columns.getFirst() == margin + n;
        }
        if (missing == null) {
            return matches.stream().map(List::getFirst).toList();
        } else if (namesAny() && !inPlace) {
            throw LanewiseException.input(where, "the table has no column for " + NumberType.quote(missing));
        }
        return List.of();
    }

    /** Returns a header that fits. */
    String expected() {
        String names = scalars.stream().limit(16).map(Member::path).collect(Collectors.joining(","));
        return scalars.size() > 16 ? names + ",..." : names;
    }
}
