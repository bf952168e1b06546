/** A clock that pipelines on several machines share. The network elements are made by name. */
package dev.millrace.net;
