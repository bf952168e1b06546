package dev.millrace.ffmpeg.internal.av;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.bytedeco.javacpp.Loader;

/**
 * Finds FFmpeg's native libraries. JavaCPP looks for them as resources, which is enough on the class path. As modules
 * they are required by none, since their names differ by platform, so Java leaves them out and they are read from here.
 */
final class Natives {
    private static final String SEARCH_PATH = "platform.preloadpath";
    private static final List<String> PLATFORMS =
            List.of("linux-x86_64", "linux-arm64", "macosx-arm64", "macosx-x86_64", "windows-x86_64");
    /** The builds of FFmpeg, in JavaCPP's order of preference. */
    private static final List<String> BUILDS = List.of("-gpl", "");

    private Natives() {}

    /** Unpacks the native modules that Java has left out into JavaCPP's cache, and has JavaCPP look there. */
    static void offerUnresolvedModules() throws IOException {
        if (!Loader.class.getModule().isNamed() || areResources()) {
            return;
        }
        ModuleFinder finder = observableModules();
        Set<String> folders = new LinkedHashSet<>();
        for (String build : BUILDS) {
            if (folders.isEmpty()) {
                folders.addAll(unpack(finder, "org/bytedeco/ffmpeg/" + Loader.getPlatform() + build));
            }
        }
        folders.addAll(unpack(finder, "org/bytedeco/javacpp/" + Loader.getPlatform()));
        Properties settings = Loader.loadProperties();
        Optional.ofNullable(settings.getProperty(SEARCH_PATH))
                .filter(path -> !path.isEmpty())
                .ifPresent(folders::add);
        settings.setProperty(SEARCH_PATH, String.join(File.pathSeparator, folders));
    }

    /** Why loading has failed, and what to do about it. */
    static String explain(Throwable failure) {
        String platform = Loader.getPlatform();
        if (areResources() || isModule()) {
            return firstCause(failure) + ". Its libraries are unpacked to ~/.javacpp/cache, which must be writable and"
                    + " allow programs to run; -Dorg.bytedeco.javacpp.cachedir names another folder";
        } else if (!PLATFORMS.contains(platform)) {
            return "there is no build of it for " + platform + ", only for " + String.join(", ", PLATFORMS);
        }
        return "its native libraries for " + platform + " are missing. Add the dependencies "
                + coordinates("ffmpeg") + " and " + coordinates("javacpp")
                + ", or put those jars on the class path or the module path";
    }

    private static boolean areResources() {
        for (String build : BUILDS) {
            String folder = "org/bytedeco/ffmpeg/" + Loader.getPlatform() + build;
            if (Loader.class.getClassLoader().getResource(folder + "/" + System.mapLibraryName("jniavutil")) != null) {
                return true;
            }
        }
        return false;
    }

    private static boolean isModule() {
        ModuleFinder finder = observableModules();
        return Loader.class.getModule().isNamed()
                && BUILDS.stream()
                        .anyMatch(build -> find(finder, "org/bytedeco/ffmpeg/" + Loader.getPlatform() + build)
                                .isPresent());
    }

    /** Those of the module path, and of a runtime image that jlink has made. */
    private static ModuleFinder observableModules() {
        Path[] path = Arrays.stream(System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of)
                .toArray(Path[]::new);
        return ModuleFinder.compose(ModuleFinder.ofSystem(), ModuleFinder.of(path));
    }

    /** Each of these modules is named after the folder that holds its libraries. */
    private static Optional<ModuleReference> find(ModuleFinder finder, String folder) {
        return finder.find(folder.replace('/', '.').replace('-', '.'));
    }

    /** Gives where the files went; nowhere if there is no such module. JavaCPP skips those that it has already. */
    private static Set<String> unpack(ModuleFinder finder, String folder) throws IOException {
        Set<String> places = new LinkedHashSet<>();
        Optional<ModuleReference> module = find(finder, folder);
        if (module.isPresent()) {
            try (ModuleReader reader = module.get().open()) {
                for (String name : reader.list().toList()) {
                    if (name.startsWith(folder + "/") && !name.endsWith("/")) {
                        places.add(Loader.cacheResource(
                                        reader.find(name).orElseThrow().toURL())
                                .getParent());
                    }
                }
            }
        }
        return places;
    }

    private static String coordinates(String artifact) {
        String version;
        try {
            version = Loader.getVersion("org.bytedeco", artifact, Loader.class);
        } catch (IOException e) {
            version = null;
        }
        return "org.bytedeco:" + artifact + ":" + (version == null ? "VERSION" : version) + ":" + Loader.getPlatform();
    }

    private static String firstCause(Throwable failure) {
        return failure.getCause() == null ? String.valueOf(failure.getMessage()) : firstCause(failure.getCause());
    }
}
