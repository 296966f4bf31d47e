from .one_answer import check as check
from .student import hidden_test as hidden_test
from .student import open_sheet as open_sheet
