from cli.conftest import command as command
from readers.conftest import read as read
from readers.conftest import save as save
