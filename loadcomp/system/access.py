"""Who her users are: those whom the data folder lets in. Each system says that in its own way."""

import sys

if sys.platform == "win32":
    from loadcomp.system import windows_access as _system
else:
    from loadcomp.system import unix_access as _system

make_data_folder = _system.make_data_folder
make_folder_like = _system.make_folder_like
write_secret = _system.write_secret
is_made_by_a_user = _system.is_made_by_a_user
may_write = _system.may_write
how_to_close = _system.how_to_close
