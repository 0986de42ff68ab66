package dev.lanewise.junit;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lists what programs may rely on in the exported packages, one fact a line. A line that goes or changes can break a
 * program's source or its binary. Of new lines only those that start with {@link #OBLIGATION} can.
 */
final class ApiDescription {
    /** Starts a line about a method that users' own types or annotations must supply. */
    static final String OBLIGATION = "must supply ";

    private static final List<String> PACKAGES = List.of(
            "dev.lanewise", "dev.lanewise.device", "dev.lanewise.report", "dev.lanewise.source", "dev.lanewise.junit");

    private final SortedSet<String> facts = new TreeSet<>();

    private ApiDescription() {}

    /** Prints the description of what is on the class path, for a new release. */
    public static void main(String[] arguments) throws Exception {
        describe().forEach(System.out::println);
    }

    static SortedSet<String> describe() throws IOException, ReflectiveOperationException {
        ApiDescription api = new ApiDescription();
        for (String name : PACKAGES) {
            for (URL folder :
                    Collections.list(ApiDescription.class.getClassLoader().getResources(name.replace('.', '/')))) {
                for (String file : classFiles(folder)) {
                    Class<?> type = Class.forName(
                            name + "." + file.replace(".class", ""), false, ApiDescription.class.getClassLoader());
                    if (isVisible(type)) {
                        api.add(type);
                    }
                }
            }
        }
        return api.facts;
    }

    private static List<String> classFiles(URL folder) throws IOException {
        URI uri = URI.create(folder.toString());
        try (FileSystem _ = uri.getScheme().equals("jar") ? FileSystems.newFileSystem(uri, Map.of()) : null;
                Stream<Path> files = Files.list(Path.of(uri))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(file -> file.matches("[\\w$]+\\.class"))
                    .toList();
        }
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private void add(Class<?> type) throws ReflectiveOperationException {
        String name = type.getName();
        facts.add(type.toGenericString());
        for (Class<?> parent = type; parent != null; parent = parent.getSuperclass()) {
            Stream.concat(Stream.ofNullable(parent.getGenericSuperclass()), Stream.of(parent.getGenericInterfaces()))
                    .forEach(supertype -> facts.add(name + " is a " + supertype.getTypeName()));
        }
        if (type.isRecord()) {
            facts.add(name + " has the components " + Arrays.toString(type.getRecordComponents()));
        }
        if (type.isAnnotation()) {
            Stream.of(type.getAnnotations())
                    .filter(meta -> meta.annotationType().getPackageName().equals("java.lang.annotation"))
                    .forEach(meta -> facts.add(name + " is " + meta));
        }
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field.getModifiers())) {
                // A constant is copied into the programs that use it, and an ordinal may have been stored.
                boolean constant = Modifier.isStatic(field.getModifiers())
                        && (field.getType().isPrimitive() || field.getType() == String.class);
                Object value = field.isEnumConstant()
                        ? (Object) ((Enum<?>) field.get(null)).ordinal()
                        : constant ? field.get(null) : null;
                facts.add(field.toGenericString() + (value == null ? "" : " = " + value));
            }
        }
        Stream.<Executable>concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .forEach(this::add);
    }

    private void add(Executable member) {
        String signature = member.toGenericString().replaceAll("\\b(synchronized|native) ", "");
        boolean obliges = Modifier.isAbstract(member.getModifiers())
                && !member.getDeclaringClass().isEnum()
                && !member.getDeclaringClass().isSealed()
                && !(member instanceof Method method && method.getDefaultValue() != null);
        facts.add(obliges ? OBLIGATION + signature : signature);
    }
}
