# Turns what `cmake --install` lays out into what the Debian package holds.
set(root "${CPACK_TEMPORARY_DIRECTORY}")
set(docs "${root}/usr/share/doc/sawline")

# A purge would delete it, and the clients' keys in it. postinst makes it from the sample.
file(REMOVE "${root}/etc/sawline/sawlined.conf")

set(ENV{LC_ALL} C)
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${docs}/changelog" "sawline (${CPACK_PACKAGE_VERSION}) stable; urgency=medium

  * Version ${CPACK_PACKAGE_VERSION}. The commits of the source list its changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
execute_process(COMMAND gzip -9n "${docs}/changelog" COMMAND_ERROR_IS_FATAL ANY)
file(COPY "${CMAKE_CURRENT_LIST_DIR}/copyright" DESTINATION "${docs}")
file(CHMOD "${docs}/changelog.gz" "${docs}/copyright" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
