package dev.lanewise.sweep.stores;

import dev.lanewise.report.Location;
import dev.lanewise.sweep.outputs.Tolerance;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one shader wrote to one buffer in one command, small enough to pass between processes. Floats are projected on a
 * fixed pseudo-random vector, so that rounding stays within the tolerance while a wrong or misplaced value does not.
 *
 * @param command counts the dispatches and draws of a process, from 1
 * @param shader the name under which the program's runner knows it, without a tab or a line break
 * @param target the buffer's handle, or -1 for what has no words to compare, such as an attachment
 * @param hash of the integers, with their places
 * @param norm the floats' Euclidean norm
 * @param floatWidth that of the narrowest float
 * @param location the store that wrote the most words
 */
public record StoreDigest(
        long command,
        String shader,
        int target,
        long hash,
        double projection,
        double norm,
        int floatWidth,
        Location location) {
    private static final int FIELDS = 9;

    /** Reads what {@link #format} wrote, or throws {@link IllegalArgumentException}. */
    public static StoreDigest parse(String line) {
        String[] fields = line.split("\t", FIELDS);
        if (fields.length < FIELDS) {
            throw new IllegalArgumentException("not the digest of a store: " + line);
        }
        return new StoreDigest(
                Long.parseLong(fields[0]),
                fields[1],
                Integer.parseInt(fields[2]),
                Long.parseLong(fields[3]),
                Double.parseDouble(fields[4]),
                Double.parseDouble(fields[5]),
                Integer.parseInt(fields[6]),
                new Location(URLDecoder.decode(fields[8], StandardCharsets.UTF_8), Integer.parseInt(fields[7])));
    }

    /** Returns one line, for the same release to read. */
    public String format() {
        return Stream.of(
                        command,
                        shader,
                        target,
                        hash,
                        projection,
                        norm,
                        floatWidth,
                        location.line(),
                        URLEncoder.encode(location.file(), StandardCharsets.UTF_8))
                .map(Object::toString)
                .collect(Collectors.joining("\t"));
    }

    /**
     * Returns the digests of either run that the other does not match, by command.
     *
     * @param most how many are wanted
     */
    public static List<StoreDigest> differing(
            List<StoreDigest> failing, List<StoreDigest> passing, Tolerance tolerance, int most) {
        Map<List<Object>, Deque<StoreDigest>> others = new HashMap<>();
        passing.forEach(digest ->
                others.computeIfAbsent(digest.key(), _ -> new ArrayDeque<>()).add(digest));
        List<StoreDigest> found = new ArrayList<>();
        for (StoreDigest digest : failing) {
            StoreDigest other =
                    others.getOrDefault(digest.key(), new ArrayDeque<>()).poll();
            if (other == null || !digest.matches(other, tolerance)) {
                found.add(digest);
            }
        }
        others.values().forEach(found::addAll);
        return found.stream()
                .sorted(Comparator.comparingLong(StoreDigest::command))
                .limit(most)
                .toList();
    }

    /** The shader is no part of it: a program may specialise its shaders for each device. */
    private List<Object> key() {
        return target < 0 ? List.of(command, location) : List.of(command, target);
    }

    private boolean matches(StoreDigest other, Tolerance tolerance) {
        double allowed = tolerance.of(floatWidth) * Math.max(norm, other.norm);
        return hash == other.hash && Math.abs(projection - other.projection) <= allowed;
    }
}
