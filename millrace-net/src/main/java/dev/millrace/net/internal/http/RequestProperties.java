package dev.millrace.net.internal.http;

import dev.millrace.caps.Structure;
import dev.millrace.node.Property;
import java.util.List;

/** The properties of the HTTP source that shape its requests. */
final class RequestProperties {
    static final Property<String> USER =
            Property.ofString("user-id", "", "The name to log in with").asSecret();
    static final Property<String> PASSWORD =
            Property.ofString("user-pw", "", "The password to log in with").asSecret();
    static final Property<String> USER_AGENT =
            Property.ofString("user-agent", "Millrace", "How it introduces itself to the server");
    static final Property<String> METHOD = Property.ofString("method", "GET", "The method of its requests");
    static final Property<Boolean> REDIRECT =
            Property.ofBoolean("automatic-redirect", true, "Go where the server redirects, within HTTP and HTTPS");
    static final Property<Structure> HEADERS = Property.of(
                    "extra-headers",
                    Structure.class,
                    Structure.of("headers"),
                    "More request headers, such as \"headers,Referer=home\"",
                    Structure::parse)
            .asSecret();
    static final Property<String> COOKIES = Property.ofString("cookies", "", "Cookies to send, such as \"a=1; b=2\"")
            .asSecret();
    static final Property<String> PROXY =
            Property.ofString("proxy", "", "The address of an HTTP proxy; by default the JVM's");
    static final Property<String> PROXY_USER =
            Property.ofString("proxy-id", "", "The name for the proxy").asSecret();
    static final Property<String> PROXY_PASSWORD =
            Property.ofString("proxy-pw", "", "The password for the proxy").asSecret();
    static final Property<Boolean> STRICT =
            Property.ofBoolean("ssl-strict", true, "Refuse a server whose certificate is not trusted");
    static final Property<String> AUTHORITIES =
            Property.ofString("ssl-ca-file", "", "A PEM file of the authorities to trust in place of the JVM's");
    static final Property<Boolean> KEEP_ALIVE =
            Property.ofBoolean("keep-alive", true, "Use an idle connection again for the next request");

    static final List<Property<?>> ALL = List.of(
            USER,
            PASSWORD,
            USER_AGENT,
            METHOD,
            REDIRECT,
            HEADERS,
            COOKIES,
            PROXY,
            PROXY_USER,
            PROXY_PASSWORD,
            STRICT,
            AUTHORITIES,
            KEEP_ALIVE);

    private RequestProperties() {}
}
